// The direct search: three of the pattern's bytes are compared at many starts at once, and the
// whole pattern wherever all three agree. filter.hpp names the method's source.
//
// It has no set-up and stops at the first match, so it is the fastest way through a short text. But
// it is quadratic at worst. So it counts what its comparisons cost, and gives up once they pass a
// budget that is linear in the text. The caller then goes on with Knuth-Morris-Pratt.
#pragma once

#include <array>
#include <bit>
#include <cassert>

#include "hit.hpp"
#include "single/probe.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {

/// `count` is 3, or 1 for a pattern of one byte. With `fold`, the pattern is a Needle's.
/// With `skips_by_pair`, the first two probes are rare enough to rule out most groups alone.
template <bool fold, std::size_t count, bool skips_by_pair = false>
class Direct {
 public:
  /// The pattern fits in the text. The offsets cover a pattern of up to three bytes.
  [[gnu::always_inline]] Direct(std::string_view text, std::string_view pattern,
                                const std::uint32_t* offsets)
      : text_(text), pattern_(pattern), starts_(text.size() - pattern.size() + 1) {
    assert(!pattern.empty() && pattern.size() <= text.size());
#pragma GCC unroll 3
    for (std::size_t i = 0; i < count; ++i) probes_[i] = probe_of<fold>(text, pattern, offsets[i]);
  }

  /// Calls `on_match` with each occurrence that starts in [from, to), until that returns true.
  /// Returns the start where it stopped or gave up, or else `to`.
  [[gnu::always_inline]] std::size_t forwards(std::size_t from, std::size_t to, bool may_give_up,
                                              auto on_match) {
    assert(from < to && to <= starts_);
    for (std::size_t at = from; at < to; at += 64) {
      if (at + group < to) at = skip(at, to);
      for (std::uint64_t left = bitmap(at, to); left != 0; left &= left - 1) {
        const std::size_t start = at + simd::lowest_bit(left);
        if (may_give_up && is_over_budget(start - from)) return start;
        if (occurs_at(start) && on_match(start)) return start;
      }
    }
    return to;
  }

  /// The last occurrence. See Kernels::last.
  [[gnu::always_inline]] detail::Lead backwards(bool may_give_up) {
    for (std::size_t to = starts_; to > 0;) {
      const std::size_t at = to - std::min<std::size_t>(to, 64);
      for (std::uint64_t left = bitmap(at, to); left != 0;) {
        const auto lane = static_cast<std::size_t>(63 - std::countl_zero(left));
        if (may_give_up && is_over_budget(starts_ - at)) return {at + lane + 1, detail::no_key};
        if (occurs_at(at + lane)) return {at + lane, 0};
        left ^= std::uint64_t{1} << lane;
      }
      for (to = at; to > group && !any_in_group(to - group);) to -= group;
    }
    return {0, detail::no_key};
  }

 private:
  /// The number of starts that one branch can pass over.
  static constexpr std::size_t group = std::max<std::size_t>(64, 4 * width);

  /// The budget is one failed candidate in 256 starts, which costs as much as the rest of the
  /// search, plus 16 for a burst. Beyond it, a Strategy does better by adding a probe.
  [[nodiscard]] bool is_over_budget(std::size_t starts_passed) const {
    return cost_ > 16 + starts_passed / 256;
  }

  /// A start at or after `at` before which there is no candidate. Loads across cache lines are
  /// slow, so if over 512 starts remain, it steps back to align the first probe's loads.
  [[gnu::always_inline]] std::size_t skip(std::size_t at, std::size_t to) const {
    if (any_in_group(at)) return at;
    at += group;
    if (to - at > 512) at -= reinterpret_cast<std::uintptr_t>(probes_[0].text + at) % 64;
    while (at + group < to && !any_in_group(at)) at += group;
    return at;
  }

  [[gnu::always_inline]] bool any_in_group(std::size_t at) const {
    detail::take_steps(1);
    if constexpr (count == 3 && skips_by_pair) {
      return any_passes<fold, group>(std::array{probes_[0], probes_[1]}, at);
    } else {
      return any_passes<fold, group>(probes_, at);
    }
  }

  /// The candidates among the 64 starts from `at` on that lie before `to`. Near the text's end the
  /// loads move back, so that nothing outside the text is read and no branch is needed.
  [[gnu::always_inline]] std::uint64_t bitmap(std::size_t at, std::size_t to) const {
    assert(at < to && to <= starts_);
    detail::take_steps(1);
    std::uint64_t candidates = 0;
    if (starts_ < width) return few_starts() >> at & simd::low_bits(to - at);
    const std::size_t first = std::min(at, starts_ - width);
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < 64; lane += width) {
      const std::size_t base = std::min(at + lane, starts_ - width);
      candidates |= bits(passes<fold>(probes_, base)) << (base - first);
    }
    return candidates >> (at - first) & simd::low_bits(to - at);
  }

  /// All the candidates of a text that has fewer starts than a vector has bytes.
  [[gnu::always_inline]] std::uint64_t few_starts() const {
    std::uint64_t all = ~std::uint64_t{0};
    const auto offset = [&](const Probe& probe) {
      return static_cast<std::size_t>(probe.text - text_.data());
    };
    if (text_.size() < width) {
      const Bytes bytes = load_first(text_.data(), text_.size());
#pragma GCC unroll 3
      for (const Probe& probe : probes_) all &= bits(agrees<fold>(probe, bytes)) >> offset(probe);
      return all;
    }
#pragma GCC unroll 3
    for (const Probe& probe : probes_) {
      const std::size_t base = std::min(offset(probe), text_.size() - width);
      all &= bits(agrees<fold>(probe, load(text_.data() + base))) >> (offset(probe) - base);
    }
    return all;
  }

  /// Checks a candidate. The budget is charged 1 if it fails, and 1 for each 32 bytes of pattern.
  [[gnu::always_inline]] bool occurs_at(std::size_t start) {
    const std::size_t size = pattern_.size();
    if (count == 1 || size <= count) return true;
    const char* const here = text_.data() + start;
    const bool occurs = !fold && size <= 16
                            ? are_same_few(here, pattern_.data(), size)
                            : common_prefix<fold>(here, pattern_.data(), size, size) == size;
    cost_ += (occurs ? 0 : 1) + size / 32;
    detail::take_steps_over(size);
    return occurs;
  }

  /// Compares 4 to 16 bytes by four 4-byte loads, which overlap so that the size needs no branch.
  [[gnu::always_inline]] static bool are_same_few(const char* a, const char* b, std::size_t size) {
    assert(size >= 4 && size <= 16);
    const auto differ = [=](std::size_t at) {
      return simd::load_word<4>(a + at) ^ simd::load_word<4>(b + at);
    };
    const std::size_t step = size / 8 * 4;
    return (differ(0) | differ(step) | differ(size - 4 - step) | differ(size - 4)) == 0;
  }

  std::string_view text_;
  std::string_view pattern_;
  std::size_t starts_;  // the number of starts at which the pattern fits
  std::array<Probe, count> probes_;
  std::size_t cost_ = 0;
};

}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END
