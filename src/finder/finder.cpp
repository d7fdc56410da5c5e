#include <occur/finder.hpp>

#include "finder/limits.hpp"
#include "finder/plan.hpp"

namespace occur {
namespace {

detail::Scan scan_of(const Finder& finder, Text text) {
  detail::Scan scan(finder);
  scan.start({.text = text.view()});
  return scan;
}

}  // namespace

void detail::Strings::add(std::string_view pattern) {
  check_pattern(pattern, bytes.size());
  bytes += pattern;
  ends.push_back(static_cast<std::uint32_t>(bytes.size()));
}

Finder::Finder(Text pattern, Options options) : Finder(any_of({pattern}, options)) {}

Finder::Finder(Options options, detail::Strings patterns)
    : plan_(std::make_shared<const detail::Plan>(std::move(patterns), options)) {}

std::optional<Match> Finder::find(Text text) const {
  detail::Scan scan = scan_of(*this, text);
  const std::span<const Match> batch = scan.next();
  return batch.empty() ? std::nullopt : std::optional(batch.front());
}

std::vector<Match> Finder::find_all(Text text) const {
  detail::Scan scan = scan_of(*this, text);
  std::vector<Match> matches;
  for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
    matches.insert(matches.end(), batch.begin(), batch.end());
  }
  return matches;
}

std::uint64_t Finder::count(Text text) const { return scan_of(*this, text).count(); }

std::vector<std::uint64_t> Finder::count_each(Text text) const {
  detail::Scan scan = scan_of(*this, text);
  scan.tally();
  return scan.tallies();
}

std::size_t Finder::margin() const {
  constexpr std::size_t longest_character = 4;
  return plan_->keys.longest() + longest_character;
}

}  // namespace occur
