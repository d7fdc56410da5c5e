// Compiled once per instruction set.
#include "single/kernels.hpp"

#include "single/direct.hpp"
#include "single/search.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {
namespace {

using detail::Key;
using detail::Lead;
using detail::no_key;

void search(const Needle& needle, Strategy& strategy, Progress& progress) {
  progress.found = needle.fold ? Search<true>(needle, strategy, progress).run()
                               : Search<false>(needle, strategy, progress).run();
  progress.next = progress.to;
}

template <bool fold, std::size_t count, bool skips_by_pair = false>
Direct<fold, count, skips_by_pair> direct(const Needle& needle, std::string_view text) {
  return {text, {needle.bytes.data(), needle.size}, needle.rarest.at.data()};
}

/// Without tables, the probes are the pattern's first, middle and last bytes.
template <std::size_t count>
Direct<false, count> direct(std::string_view pattern, std::string_view text) {
  const auto size = static_cast<std::uint32_t>(pattern.size());
  return {text, pattern, std::array{0U, size / 2, size - 1}.data()};
}

template <bool fold, std::size_t count>
[[gnu::flatten]] void list(const Needle& needle, Progress& progress) {
  detail::Hit* const hits = progress.hits;
  const std::size_t from = progress.from;
  std::size_t found = 0;
  progress.next =
      direct<fold, count>(needle, progress.text).forwards(from, progress.to, true, [&](auto start) {
        if (hits != nullptr) hits[found] = {static_cast<std::uint32_t>(start - from), 0};
        ++found;
        return false;
      });
  progress.found = found;
}

std::size_t count_byte(std::string_view text, char byte) {
  detail::take_steps_over(text.size());
  const Bytes value = splat(byte);
  std::size_t total = 0;
  std::size_t at = 0;
#pragma GCC unroll 4
  for (; at + width <= text.size(); at += width) {
    total += static_cast<std::size_t>(std::popcount(bits(equal(load(text.data() + at), value))));
  }
  if (at == text.size()) return total;
  const std::uint64_t tail = equal_bits(text, at, value, splat(0));
  return total + static_cast<std::size_t>(std::popcount(tail & simd::low_bits(text.size() - at)));
}

void search_directly(const Needle& needle, Progress& progress) {
  if (needle.fold) return list<true, 3>(needle, progress);
  if (needle.size > 1) return list<false, 3>(needle, progress);
  if (progress.hits != nullptr) return list<false, 1>(needle, progress);
  const std::string_view range(&progress.text[progress.from], progress.to - progress.from);
  progress.found = count_byte(range, needle.bytes[0]);
  progress.next = progress.to;
}

/// Looks for the first hit from `from`, where the pattern must fit. It gives up after short_text
/// starts, since the full search adapts its probes and is faster on a long text.
[[gnu::always_inline]] inline Lead lead_by(auto search, std::string_view text, std::size_t size,
                                           std::size_t from, bool may_give_up) {
  const std::size_t starts = text.size() - size + 1;
  Key key = no_key;
  const std::size_t start =
      search.forwards(from, std::min(starts, from + detail::short_text), may_give_up, [&](auto) {
        key = 0;
        return true;
      });
  return {start == starts ? text.size() : start, key};
}

template <bool fold, std::size_t count, bool skips_by_pair = false>
[[gnu::flatten, gnu::noinline]] Lead lead_as(const Needle& needle, std::string_view text,
                                             std::size_t from) {
  return lead_by(direct<fold, count, skips_by_pair>(needle, text), text, needle.size, from, true);
}

Lead lead(const Needle& needle, std::string_view text, std::size_t from) {
  if (text.size() - from < needle.size) return {text.size(), no_key};
  if (needle.has_rare_pair) return lead_as<false, 3, true>(needle, text, from);
  if (needle.fold) return lead_as<true, 3>(needle, text, from);
  return needle.size > 1 ? lead_as<false, 3>(needle, text, from)
                         : lead_as<false, 1>(needle, text, from);
}

[[gnu::flatten]] Lead first(std::string_view text, std::string_view pattern) {
  if (text.size() < pattern.size()) return {text.size(), no_key};
  const bool may_give_up = text.size() > detail::short_stretch;
  return pattern.size() > 1
             ? lead_by(direct<3>(pattern, text), text, pattern.size(), 0, may_give_up)
             : lead_by(direct<1>(pattern, text), text, 1, 0, false);
}

[[gnu::flatten]] Lead last(std::string_view text, std::string_view pattern) {
  if (text.size() < pattern.size()) return {0, no_key};
  return pattern.size() > 1
             ? direct<3>(pattern, text).backwards(text.size() > detail::short_stretch)
             : direct<1>(pattern, text).backwards(false);
}

}  // namespace
}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::single::Kernels&
occur::simd::compiled<occur::single::Kernels, occur::simd::Isa::OCCUR_ISA>() {
  using namespace single::OCCUR_ISA;
  static constexpr single::Kernels table{search, search_directly, lead, first, last, count_byte};
  return table;
}
