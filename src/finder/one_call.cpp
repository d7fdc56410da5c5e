// The one-call functions. They search directly, and build a Finder only where the direct search
// gives up.
#include <algorithm>
#include <occur/find.hpp>
#include <occur/finder.hpp>

#include "finder/limits.hpp"
#include "simd/isa.hpp"
#include "single/kernels.hpp"
#include "thresholds.hpp"

namespace occur {
namespace {

constexpr std::size_t none = std::string_view::npos;

const single::OneKeyKernels& direct() { return simd::kernels<single::OneKeyKernels>(); }

void for_each_start(std::string_view text, std::string_view pattern, auto on_start) {
  if (text.size() > detail::short_stretch && text.size() >= pattern.size()) {
    for (const Match& match : Finder(pattern).matches(text))
      on_start(static_cast<std::size_t>(match.start));
    return;
  }
  for (std::size_t from = 0, at = 0; (at = detail::first_start(text.substr(from), pattern)) != none;
       from += at + 1)
    on_start(from + at);
}

std::size_t first_by_finder(std::string_view text, std::string_view pattern, std::size_t from) {
  const std::optional<Match> match = Finder(pattern).find(text, from);
  return match ? static_cast<std::size_t>(match->start) : none;
}

/// Searches ranges forwards, from the last to the first. They double in length, so the cost is
/// linear in the pattern and the distance of the answer from `to`.
std::size_t last_by_finder(std::string_view text, std::string_view pattern, std::size_t to) {
  Searcher searcher{Finder(pattern)};
  std::size_t last = none;
  for (std::size_t size = std::max(detail::short_stretch, pattern.size()); to > 0 && last == none;
       size += std::min(size, to)) {
    const std::size_t from = to - std::min(to, size);
    searcher.start({text}, {from}, to);
    for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next())
      last = static_cast<std::size_t>(batch.back().start);
    to = from;
  }
  return last;
}

}  // namespace

std::size_t detail::first_start(std::string_view text, std::string_view pattern) {
  check_pattern(pattern);
  if (text.size() < pattern.size()) return none;
  return direct().first[pattern.size() > 1 ? 1 : 0](text, pattern, first_by_finder);
}

std::size_t detail::last_start(std::string_view text, std::string_view pattern) {
  check_pattern(pattern);
  if (text.size() < pattern.size()) return none;
  return direct().last[pattern.size() > 1 ? 1 : 0](text, pattern, last_by_finder);
}

std::vector<std::size_t> find_all(Text text, Text pattern) {
  detail::check_pattern(pattern.view());
  std::vector<std::size_t> starts;
  for_each_start(text.view(), pattern.view(), [&](std::size_t start) { starts.push_back(start); });
  return starts;
}

std::size_t count(Text text, Text pattern) {
  detail::check_pattern(pattern.view());
  if (text.view().size() < pattern.view().size()) return 0;
  if (pattern.view().size() == 1) return direct().count_byte(text.view(), pattern.view());
  if (text.view().size() > detail::short_stretch)
    return static_cast<std::size_t>(Finder(pattern).count(text));
  std::size_t total = 0;
  for_each_start(text.view(), pattern.view(), [&](std::size_t /*start*/) { ++total; });
  return total;
}

}  // namespace occur
