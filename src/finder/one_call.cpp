// The one-call functions. A short text is searched at once; only a long one pays for a Finder.
#include <algorithm>
#include <occur/find.hpp>
#include <occur/finder.hpp>

#include "finder/limits.hpp"
#include "simd/isa.hpp"
#include "single/kernels.hpp"

namespace occur {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// Bounds the quadratic worst case of the search without tables.
constexpr std::size_t short_text = 1024;

std::size_t find_short(std::string_view text, std::string_view pattern, std::size_t from = 0) {
  text.remove_prefix(from);
  const std::size_t start = simd::kernels<single::Kernels>().find_short(text, pattern);
  return start == none ? none : from + start;
}

void for_each_start(std::string_view text, std::string_view pattern, auto on_start) {
  if (text.size() <= short_text || text.size() < pattern.size()) {
    for (std::size_t start = find_short(text, pattern); start != none;
         start = find_short(text, pattern, start + 1)) {
      on_start(start);
    }
    return;
  }
  for (const Match& match : Finder(pattern).matches(text)) on_start(match.start);
}

/// A loop over find() should not pay for tables at each nearby match, so the head is tried first.
[[gnu::noinline]] std::size_t find_long(std::string_view text, std::string_view pattern) {
  if (text.size() < pattern.size()) return none;
  const std::size_t head = pattern.size() <= 64 ? 16 * short_text : short_text;
  const std::size_t start = find_short(text.substr(0, head), pattern);
  if (start != none || text.size() <= head) return start;
  const std::optional<Match> match = Finder(pattern).find(text);
  return match ? match->start : none;
}

std::optional<std::size_t> optional(std::size_t start) {
  return start == none ? std::nullopt : std::optional(start);
}

}  // namespace

std::size_t detail::first_start(std::string_view text, std::string_view pattern) {
  check_pattern(pattern);
  if (text.size() > short_text) return find_long(text, pattern);
  return simd::kernels<single::Kernels>().find_short(text, pattern);
}

/// Searches pieces forwards, from the last to the first. They double in length, so the cost is
/// linear in the pattern and the distance of the answer from the end.
std::optional<std::size_t> rfind(Text text, Text pattern) {
  detail::check_pattern(pattern.view());
  const std::string_view whole = text.view();
  const std::size_t size = pattern.view().size();
  if (whole.size() < size) return std::nullopt;

  std::size_t last = none;
  const std::size_t tail = whole.size() - std::min(whole.size(), short_text);
  for_each_start(whole.substr(tail), pattern.view(), [&](std::size_t at) { last = tail + at; });
  if (last != none || tail == 0) return optional(last);

  detail::Scan scan{Finder(pattern)};
  for (std::size_t to = whole.size(), piece = 2 * std::max(short_text, size);
       to > 0 && last == none; piece *= 2) {
    const std::size_t from = to - std::min(to, piece);
    scan.start({.text = whole, .from = from, .to = to});
    for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) last = batch.back().start;
    to = from;
  }
  return optional(last);
}

std::vector<std::size_t> find_all(Text text, Text pattern) {
  detail::check_pattern(pattern.view());
  std::vector<std::size_t> starts;
  for_each_start(text.view(), pattern.view(), [&](std::size_t start) { starts.push_back(start); });
  return starts;
}

std::size_t count(Text text, Text pattern) {
  detail::check_pattern(pattern.view());
  if (pattern.view().size() == 1) {
    return simd::kernels<single::Kernels>().count_byte(text.view(), pattern.view()[0]);
  }
  if (text.view().size() > short_text) return Finder(pattern).count(text);
  std::size_t total = 0;
  for_each_start(text.view(), pattern.view(), [&](std::size_t /*start*/) { ++total; });
  return total;
}

}  // namespace occur
