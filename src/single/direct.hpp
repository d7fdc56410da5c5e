// The direct search: three of the pattern's bytes are compared at many starts at once, and the
// whole pattern wherever all three agree. filter.hpp names the method's source.
//
// It has no set-up and stops at the first match, so it is the fastest way through a short text. But
// it is quadratic at worst. So it counts what its comparisons cost, and gives up once they pass a
// budget that is linear in the text. The caller then goes on with Knuth-Morris-Pratt.
#pragma once

#include <array>
#include <cassert>

#include "hit.hpp"
#include "single/probe.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {

using detail::CandidateBlock;
using detail::Path;

/// `count` is the number of probes: usually 3, but 2 for a rare pair and 1 for a pattern of one
/// byte. With `fold`, the pattern must be in lower case, as a Needle's is.
template <bool fold, std::size_t count>
class Direct {
 public:
  /// The pattern must fit in the text. If it has at most `count` bytes, the `offsets` of the probes
  /// must cover all of them.
  [[gnu::always_inline]] Direct(std::string_view text, std::string_view pattern,
                                const std::uint32_t* offsets)
      : text_(text), pattern_(pattern), starts_(text.size() - pattern.size() + 1) {
    assert(!pattern.empty() && pattern.size() <= text.size());
#pragma GCC unroll 3
    for (std::size_t i = 0; i < count; ++i) probes_[i] = probe_of<fold>(text, pattern, offsets[i]);
  }

  /// The number of starts at which the pattern fits.
  [[nodiscard]] std::size_t starts() const { return starts_; }

  /// Whether every candidate is a match.
  [[nodiscard]] bool is_exact() const { return count == 1 || pattern_.size() <= count; }

  /// The only block of a text that has at most 64 starts.
  [[gnu::always_inline]] CandidateBlock only() const { return {0, partial_bitmap(0, starts_)}; }

  /// The first block from `at` on that has a candidate, or else an empty one.
  [[gnu::always_inline]] CandidateBlock next(std::size_t at) const {
    assert(at < starts_);
    if (starts_ - at > 64) {
      if (const std::uint64_t candidates = whole_bitmap(at)) return {at, candidates};
      at += 64;
      if (starts_ - at > group) at = skip(at);
      for (; starts_ - at > 64; at += 64) {
        if (const std::uint64_t candidates = whole_bitmap(at)) return {at, candidates};
      }
    }
    return {at, partial_bitmap(at, starts_ - at)};
  }

  /// The last block before `to` that has a candidate, or else an empty one.
  [[gnu::always_inline]] CandidateBlock previous(std::size_t to) const {
    assert(to > 0 && to <= starts_);
    if (to > 64) {
      to -= 64;
      if (const std::uint64_t candidates = whole_bitmap(to)) return {to, candidates};
      while (to > group && !any_in_group(probes_, to - group)) to -= group;
      for (; to > 64; to -= 64) {
        if (const std::uint64_t candidates = whole_bitmap(to - 64)) return {to - 64, candidates};
      }
    }
    return {0, partial_bitmap(0, to)};
  }

  /// Whether a candidate is a match that takes only a few instructions to confirm.
  [[gnu::always_inline]] bool surely_occurs_at(std::size_t start) const {
    return is_exact() || (has_few_bytes() && has_few_bytes_at(start));
  }

  /// Calls `on_match` with each occurrence from a block on, until that returns true. Returns the
  /// start where it stopped or gave up, or else starts().
  [[gnu::always_inline]] std::size_t forwards(CandidateBlock block, bool may_give_up,
                                              auto on_match) {
    for (;; block = next(block.start + 64)) {
      for (std::uint64_t left = block.candidates; left != 0; left &= left - 1) {
        const std::size_t start = block.start + simd::lowest_bit(left);
        if (may_give_up && is_over_budget(start)) return start;
        if (occurs_at(start) && on_match(start)) return start;
      }
      if (starts_ - block.start <= 64) return starts_;
    }
  }

  /// Finds the last occurrence in or before a block. The result is a Lead in mirror image: if it
  /// has no key, the starts from `start` on have no occurrence.
  [[gnu::always_inline]] detail::Lead backwards(CandidateBlock block, bool may_give_up) {
    for (;; block = previous(block.start)) {
      for (std::uint64_t left = block.candidates; left != 0;) {
        const std::size_t start = block.start + simd::highest_bit(left);
        if (may_give_up && is_over_budget(starts_ - start)) return {start + 1, detail::no_key};
        if (occurs_at(start)) return {start, 0};
        left ^= std::uint64_t{1} << (start - block.start);
      }
      if (block.start == 0) return {0, detail::no_key};
    }
  }

  /// The number of candidates. No branch depends on them.
  [[gnu::always_inline]] std::size_t count_candidates() const {
    std::size_t total = 0;
    std::size_t at = 0;
    for (; starts_ - at > 64; at += 64) total += simd::count_bits(whole_bitmap(at));
    return total + simd::count_bits(partial_bitmap(at, starts_ - at));
  }

 private:
  /// The number of starts that one branch can pass over.
  static constexpr std::size_t group = std::max<std::size_t>(64, 4 * width);

  /// The budget is one failed candidate in 256 starts, which costs as much as the rest of the
  /// search, plus 16 for a burst. Beyond it, a Strategy does better by adding a probe.
  [[nodiscard]] bool is_over_budget(std::size_t starts_passed) const {
    return cost_ > 16 + starts_passed / 256;
  }

  /// Passes over the groups that have no candidate. Loads across cache lines are slow, so it first
  /// steps back until the first probe's loads are aligned; the 64 starts before `at` must have no
  /// candidate. It tests only two probes until those first pass.
  [[gnu::always_inline]] std::size_t skip(std::size_t at) const {
    at -= reinterpret_cast<std::uintptr_t>(probes_[0].text + at) % 64;
    if constexpr (count == 3) {
      const std::array pair{probes_[0], probes_[1]};
      while (detail::is_open(Path::rare_pair) && starts_ - at > group && !any_in_group(pair, at))
        at += group;
    }
    while (starts_ - at > group && !any_in_group(probes_, at)) at += group;
    return at;
  }

  [[gnu::always_inline]] static bool any_in_group(const auto& probes, std::size_t at) {
    detail::take_steps(probes.size() == 2 ? Path::rare_pair : Path::direct, 1);
    return any_passes<fold, group>(probes, at);
  }

  [[gnu::always_inline]] std::uint64_t whole_bitmap(std::size_t at) const {
    detail::take_steps(count == 2 ? Path::rare_pair : Path::direct, 1);
    return bitmap<fold>(probes_, at);
  }

  /// The candidates among up to 64 starts. Without masked loads, the loads move back near the
  /// text's end, so that nothing outside the text is read and no branch is needed.
  [[gnu::always_inline]] std::uint64_t partial_bitmap(std::size_t at, std::size_t starts) const {
    assert(starts > 0 && starts <= 64 && at + starts <= starts_);
    detail::take_steps(Path::direct, 1);
    const std::uint64_t wanted = ~std::uint64_t{0} >> (64 - starts);
    if constexpr (has_masked_loads) return bits(passes<fold>(probes_, at, First{starts})) & wanted;
    if (starts_ < width) return few_starts() >> at & wanted;
    const std::size_t first = std::min(at, starts_ - width);
    std::uint64_t candidates = 0;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < 64; lane += width) {
      const std::size_t base = std::min(at + lane, starts_ - width);
      candidates |= bits(passes<fold>(probes_, base)) << (base - first);
    }
    return candidates >> (at - first) & wanted;
  }

  /// All the candidates of a text that has fewer starts than a vector has bytes.
  [[gnu::always_inline]] std::uint64_t few_starts() const {
    std::uint64_t all = ~std::uint64_t{0};
    const auto offset = [&](const LoadedProbe& probe) {
      return static_cast<std::size_t>(probe.text - text_.data());
    };
    if (text_.size() < width) {
      const Bytes bytes = load_first(text_.data(), text_.size());
#pragma GCC unroll 3
      for (const LoadedProbe& probe : probes_)
        all &= bits(agrees<fold>(probe, bytes)) >> offset(probe);
      return all;
    }
#pragma GCC unroll 3
    for (const LoadedProbe& probe : probes_) {
      const std::size_t base = std::min(offset(probe), text_.size() - width);
      all &= bits(agrees<fold>(probe, load(text_.data() + base))) >> (offset(probe) - base);
    }
    return all;
  }

  /// Checks a candidate. The budget is charged 1 if it fails, and 1 for each 32 bytes of pattern.
  [[gnu::always_inline]] bool occurs_at(std::size_t start) {
    if (is_exact()) return true;
    const std::size_t size = pattern_.size();
    const bool occurs = has_few_bytes() ? has_few_bytes_at(start)
                                        : common_prefix<fold>(text_.data() + start, pattern_.data(),
                                                              size, size) == size;
    cost_ += (occurs ? 0 : 1) + size / 32;
    detail::take_steps_over(Path::direct, size);
    return occurs;
  }

  [[nodiscard]] bool has_few_bytes() const {
    return !fold && pattern_.size() <= (has_masked_loads ? 64 : 16);
  }

  /// Compares by masked loads, or else by four 4-byte loads, which overlap so that the size needs
  /// no branch.
  [[gnu::always_inline]] bool has_few_bytes_at(std::size_t start) const {
    const std::size_t size = pattern_.size();
    if constexpr (has_masked_loads) {
      const Bytes here = load_first(text_.data() + start, size);
      return ~bits(equal(here, load_first(pattern_.data(), size))) == 0;
    }
    assert(size >= 4 && size <= 16);
    const auto differ = [&](std::size_t at) {
      return simd::load_word<4>(text_.data() + start + at) ^ simd::load_word<4>(&pattern_[at]);
    };
    const std::size_t step = size / 8 * 4;
    return (differ(0) | differ(step) | differ(size - 4 - step) | differ(size - 4)) == 0;
  }

  std::string_view text_;
  std::string_view pattern_;
  std::size_t starts_;
  std::array<LoadedProbe, count> probes_;
  std::size_t cost_ = 0;
};

}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END
