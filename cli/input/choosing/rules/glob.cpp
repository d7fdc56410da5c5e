#include "input/choosing/rules/glob.hpp"

#include <algorithm>

namespace cli {
namespace {

/// Takes the first component off the path. The result is empty if there is none.
std::string_view take_first(std::string_view& path) {
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    if (!name.empty() && name != ".") return name;
  }
  return {};
}

std::string_view take_last(std::string_view& path) {
  while (!path.empty()) {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    path.remove_suffix(std::min(name.size() + 1, path.size()));
    if (!name.empty() && name != ".") return name;
  }
  return {};
}

}  // namespace

std::vector<std::string_view> components_of(std::string_view path) {
  std::vector<std::string_view> components;
  for (std::string_view name; !(name = take_first(path)).empty();) components.push_back(name);
  return components;
}

Glob::Glob(std::string_view pattern, Dialect dialect) {
  while (!pattern.empty()) {
    const std::string_view component = Wildcard::first_component(pattern);
    pattern.remove_prefix(std::min(component.size() + 1, pattern.size()));
    if (component.empty() || component == ".") continue;
    const bool is_any_depth =
        component.size() > 1 && component.find_first_not_of('*') == std::string_view::npos;
    parts_.push_back(is_any_depth ? std::nullopt : std::optional(Wildcard(component, dialect)));
  }
}

/// The parts before the first `**` are matched from the front and the others from the back, so the
/// middle of a deep path is seldom read. On a mismatch, only the latest `**` needs to take one more
/// component.
bool Glob::matches(std::string_view path) const {
  const auto fits = [](const std::optional<Wildcard>& part, std::string_view name) {
    return part && !name.empty() && part->matches(name);
  };
  auto first = parts_.begin();
  for (; first != parts_.end() && first->has_value(); ++first) {
    if (!fits(*first, take_first(path))) return false;
  }
  if (first == parts_.end()) return !parts_.empty() && take_first(path).empty();
  auto before_stars = parts_.end();
  std::string_view left_by_stars;
  for (auto last = parts_.end() - 1; last != first;) {
    if (!last->has_value()) {
      before_stars = --last;
      left_by_stars = path;
    } else if (fits(*last, take_last(path))) {
      --last;
    } else if (take_last(left_by_stars).empty()) {
      return false;
    } else {
      last = before_stars;
      path = left_by_stars;
    }
  }
  return true;
}

}  // namespace cli
