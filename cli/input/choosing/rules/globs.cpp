#include "input/choosing/rules/globs.hpp"

#include <algorithm>
#include <filesystem>

#include "failure.hpp"
#include "strings.hpp"

namespace cli {
namespace {

constexpr std::size_t most_alternatives = 4096;

/// The positions of the first pair of braces that has a comma, and of its commas. Empty if none.
std::vector<std::size_t> first_choice(std::string_view glob) {
  std::vector<std::vector<std::size_t>> open;
  for (std::size_t at = 0; at < glob.size(); at += glob[at] == '\\' ? 2U : 1U) {
    if (glob[at] == '{') open.push_back({at});
    if (open.empty() || (glob[at] != ',' && glob[at] != '}')) continue;
    open.back().push_back(at);
    if (glob[at] == '}' && open.back().size() > 2) return open.back();
    if (glob[at] == '}') open.pop_back();
  }
  return {};
}

void expand_braces(const std::string& glob, std::vector<std::string>& alternatives) {
  const std::vector<std::size_t> cuts = first_choice(glob);
  if (cuts.empty()) alternatives.push_back(glob);
  if (alternatives.size() > most_alternatives)
    throw Failure("its braces pass the limit of {} alternatives", most_alternatives);
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    expand_braces(glob.substr(0, cuts.front()) +
                      glob.substr(cuts[i - 1] + 1, cuts[i] - cuts[i - 1] - 1) +
                      glob.substr(cuts.back() + 1),
                  alternatives);
  }
}

/// The glob as it was written stays one of the alternatives, for a name that has braces.
std::vector<std::string> alternatives_of(const std::string& glob) {
  std::vector<std::string> alternatives;
  expand_braces(glob, alternatives);
  if (alternatives.size() > 1) alternatives.push_back(glob);
  return alternatives;
}

/// For a path that the user named, grep tries the glob on the whole path and on what follows each
/// of its slashes, and lets `*` match slashes too.
bool matches_as_in_grep(const Wildcard& glob, std::string_view path) {
  for (std::size_t start = 0; start < path.size();
       start = std::min(path.find('/', start), path.size()) + 1) {
    if (glob.matches(path.substr(start))) return true;
  }
  return false;
}

}  // namespace

Globs::GlobRule::GlobRule(const std::string& text, bool including)
    : includes(including),
      scope(text.starts_with("./")  ? GlobAnchor::below_root
            : text.starts_with('/') ? GlobAnchor::absolute
            : contains(text, '/')   ? GlobAnchor::path_end
                                    : GlobAnchor::name),
      glob(scope == GlobAnchor::path_end ? "**/" + text : text, Dialect::shell),
      as_in_grep(text, Dialect::shell) {}

bool Globs::GlobRule::matches(const PathEntry& entry, std::string_view absolute_path) const {
  if (entry.is_named && matches_as_in_grep(as_in_grep, entry.path)) return true;
  if (scope == GlobAnchor::name)
    return as_in_grep.matches(entry.path.substr(entry.path.rfind('/') + 1));
  if (scope == GlobAnchor::absolute) return glob.matches(absolute_path);
  return glob.matches(entry.path.substr(scope == GlobAnchor::below_root ? entry.below_root : 0));
}

void Globs::GlobList::add(const std::string& text, bool includes) {
  has_absolute |= list.emplace_back(text, includes).scope == GlobRule::GlobAnchor::absolute;
  sieve.add(list.back().as_in_grep);
}

std::size_t Globs::GlobList::last_match(const PathEntry& entry) const {
  const std::string absolute =
      has_absolute ? std::filesystem::absolute(entry.path).lexically_normal().string() : "";
  const auto matches = [&](std::size_t number) {
    return list[number - 1].matches(entry, absolute);
  };
  return has_absolute ? sieve.last(fmt::format("{}/{}", absolute, entry.path), matches)
                      : sieve.last(entry.path, matches);
}

void Globs::include(const std::string& glob) {
  for (const std::string& text : alternatives_of(glob)) for_files_.add(text, true);
  last_include_ = for_files_.list.size();
}

void Globs::exclude(const std::string& glob) {
  for (const std::string& text : alternatives_of(glob)) {
    for_files_.add(text, false);
    if (contains(text, '/')) excluded_paths_.add(text, false);
  }
}

void Globs::exclude_directory(const std::string& glob) {
  for (const std::string& text : alternatives_of(glob.substr(0, glob.find_last_not_of('/') + 1)))
    for_directories_.add(text, false);
}

/// The last rule that matches decides. As in grep, a file that matches none is read unless the
/// first rule is an --include.
FileChoice Globs::choose_file(const PathEntry& file, const FileChoice& around) const {
  const std::vector<GlobRule>& rules = for_files_.list;
  if (rules.empty()) return {};
  const std::size_t last = std::max(around.glob, for_files_.last_match(file));
  if (last > 0 ? rules[last - 1].includes : !rules.front().includes) return {.glob = last};
  return {.glob = last,
          .omission = last > 0 ? by_exclude : by_include,
          .may_hold_chosen = last_include_ > last};
}

Omissions Globs::omit_directory(const PathEntry& directory) const {
  if (for_directories_.last_match(directory) > 0) return by_exclude_dir;
  if (excluded_paths_.last_match({directory.path, directory.below_root}) > 0) return by_exclude;
  return 0;
}

}  // namespace cli
