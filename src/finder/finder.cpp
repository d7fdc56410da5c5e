#include <occur/finder.hpp>

#include "finder/limits.hpp"
#include "finder/plan.hpp"

namespace occur {
namespace {

Scan scan_of(const Finder& finder, Text text) {
  Scan scan(finder);
  scan.start({.text = text.view()});
  return scan;
}

}  // namespace

Finder::Finder(Text pattern, Options options) {
  detail::Strings patterns;
  append(patterns, pattern);
  plan_ = std::make_shared<const detail::Plan>(patterns, options);
}

void Finder::append(detail::Strings& patterns, Text pattern) {
  detail::check_pattern(pattern.view(), patterns.bytes.size());
  patterns.bytes += pattern.view();
  patterns.ends.push_back(static_cast<std::uint32_t>(patterns.bytes.size()));
}

std::optional<Match> Finder::find(Text text) const {
  Scan scan = scan_of(*this, text);
  const std::span<const Match> batch = scan.next();
  return batch.empty() ? std::nullopt : std::optional(batch.front());
}

std::vector<Match> Finder::find_all(Text text) const {
  Scan scan = scan_of(*this, text);
  std::vector<Match> matches;
  for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
    matches.insert(matches.end(), batch.begin(), batch.end());
  }
  return matches;
}

std::uint64_t Finder::count(Text text) const { return scan_of(*this, text).count(); }

std::vector<std::uint64_t> Finder::count_each(Text text) const {
  Scan scan = scan_of(*this, text);
  scan.tally();
  return scan.tallies();
}

std::size_t Finder::margin() const {
  constexpr std::size_t longest_character = 4;
  return plan_->keys.longest() + longest_character;
}

}  // namespace occur
