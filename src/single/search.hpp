// Knuth-Morris-Pratt behind a vector filter. It takes time linear in the starts plus the pattern.
//
// The textbook keeps a start and how much of the pattern matches there. It compares the next byte,
// and on a mismatch shifts the pattern to its next border. This search departs from it five times:
//  1. It compares a vector of bytes at a time.
//  2. When little is known to match, it forgets that and lets the filter propose the next start.
//     So it moves back in the text, but never by more than a constant.
//  3. Where the part that matched is periodic, it measures how far the text keeps that period. That
//     gives all the matches of the run, or all its failures, by a division.
//  4. For a long pattern, a q-gram filter rules out most starts before the vector filter sees them.
//  5. If a long pattern would end on a byte that it lacks, it jumps past that byte. This is the
//     bad-character rule of Boyer and Moore, in its simplest case.
//
// Invariants: the pattern fits at every start before to_. Every occurrence in [from_, next_) has
// been reported, in order, and next_ never falls.
//
// Example: "abab" in "abababx". The filter proposes 0, where all four bytes match. The text keeps
// the period 2 for two more bytes, so there are 1 + 2 / 2 matches, at 0 and 2. At 4, only "ab" is
// known to match, so the filter takes over again.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "single/filter.hpp"
#include "single/kernels.hpp"
#include "steps.hpp"
#include "thresholds.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {

using detail::CandidateBlock;
using detail::Path;

template <bool fold>
class KmpSearch {
 public:
  KmpSearch(const Needle& needle, Strategy& strategy, const KmpTask& task)
      : needle_(needle),
        strategy_(strategy),
        filter_(needle, strategy.probes(), task.text),
        text_(task.text),
        from_(task.from),
        to_(task.to),
        next_(task.next),
        hits_(task.hits),
        found_(task.found) {
    assert(from_ <= next_ && to_ + needle.size - 1 <= text_.size());
  }

  /// Returns the number of occurrences.
  std::size_t run() {
    if (next_ < to_) next_ = jump(next_);
    while (next_ < to_) {
      if (detail::is_open(Path::samples) && strategy_.should_sample(width)) {
        sample();
      } else {
        // Loads across cache lines are slow, so a short step comes first if one is needed.
        search_until(aligned(next_ + (aligned(next_) == next_ ? strategy_.stretch() : 64)));
      }
    }
    return found_;
  }

 private:
  /// The automaton returns to the filter when at most this many bytes are known to match. They may
  /// be compared again, so this bounds the repeated work for each candidate.
  static constexpr std::size_t longest_forgotten = 16;

  static_assert(Strategy::longest_stretch <= ProbeFilter<fold>::most_starts);

  /// The nearest start at or before `start` whose first probe is at the head of a cache line.
  [[nodiscard]] std::size_t aligned(std::size_t start) const {
    const auto text = reinterpret_cast<std::uintptr_t>(text_.data());
    return start - (text + start + strategy_.probes().at[0]) % 64;
  }

  /// Takes a round of up to 64 samples, and searches the strides that they do not rule out.
  void sample() {
    const QGramFilter& qgrams = needle_.qgrams;
    const std::size_t stride = qgrams.stride();
    const std::size_t end = std::min(to_ + stride - 1, text_.size() - needle_.size + 1);
    if (end - next_ < stride) return search_until(to_);
    const std::size_t first = next_ - std::min(next_, qgrams.off_grid(&text_[next_ + stride - 1]));
    const std::size_t taken = std::min<std::size_t>(64, (end - first) / stride);
    std::uint64_t passed = 0;
    for (std::size_t i = 0; i < taken; ++i) {
      const char* const qgram = text_.data() + first + i * stride + stride - 1;
      assert(qgram + needle_.size <= text_.data() + text_.size());
      qgrams.skips_lines() ? prefetch<1>(qgram, 64 * stride) : prefetch(qgram);
      passed |= qgrams.may_hold(qgram) << i;
    }
    detail::take_steps(Path::samples, taken);
    strategy_.sampled(taken, simd::count_bits(passed));
    for (; passed != 0; passed &= passed - 1) {
      const std::size_t start = first + simd::lowest_bit(passed) * stride;
      const std::size_t stop = std::min(start + stride, to_);
      next_ = std::max(next_, start);
      while (next_ < stop) search_until(next_ + (stop - next_ + 63) / 64 * 64);
    }
    next_ = std::max(next_, first + taken * stride);
  }

  /// Decides the starts before `end`, or fewer if the probes change on the way.
  void search_until(std::size_t end) {
    end = std::min(end, to_);
    const std::size_t starts = end - next_;
    detail::take_steps_over(strategy_.exact() ? Path::covering_probes : Path::kmp, starts);
    if (strategy_.exact() && hits_ == nullptr) {
      found_ += filter_.count(next_, end);
    } else {
      const CandidateBlock* const last =
          filter_.collect(next_, end, strategy_.expects_few(), blocks_.data());
      strategy_.collected(starts, static_cast<std::size_t>(last - blocks_.data()));
      if (strategy_.exact()) {
        list(last);
      } else if (!decide(last)) {
        return;
      }
    }
    next_ = std::max(next_, end);
    strategy_.filtered(starts);
  }

  /// Lists the candidates as hits. It writes three at a time, since the end of an exact loop would
  /// be mispredicted, and so up to two past the last.
  [[gnu::noinline]] void list(const CandidateBlock* last) {
    static_assert(detail::spare_hits >= 2);
    detail::Hit* hit = hits_ + found_;
    const std::size_t from = from_;
    for (const CandidateBlock* block = blocks_.data(); block != last; ++block) {
      const std::size_t base = block->start - from;
      std::uint64_t left = block->candidates;
      detail::Hit* const end = hit + std::popcount(left);
      do {
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i, left &= left - 1) {
          *hit++ = detail::hit_of_first_key(base + simd::lowest_bit(left));
        }
      } while (left != 0);
      hit = end;
    }
    found_ = static_cast<std::size_t>(hit - hits_);
  }

  /// Runs the automaton from each candidate that it has not passed. Returns false if the probes
  /// changed.
  bool decide(const CandidateBlock* last) {
    for (const CandidateBlock* block = blocks_.data(); block != last; ++block) {
      std::uint64_t left = block->candidates;
      while (true) {
        if (next_ > block->start) left &= ~simd::low_bits(next_ - block->start);
        if (left == 0) break;
        if (!follow(block->start + simd::lowest_bit(left))) return false;
      }
    }
    return true;
  }

  /// Runs the automaton from a candidate until at most longest_forgotten bytes are known to match.
  /// Returns false if the probes changed.
  [[gnu::always_inline]] bool follow(std::size_t start) {
    const std::size_t size = needle_.size;
    std::size_t matched = extend(start, 0);
    const bool changed =
        matched == size ? strategy_.matched() : strategy_.missed(&text_[start], matched);
    while (true) {
      if (matched == size) {
        start = report_run(start) + needle_.period;
        matched = size - needle_.period;
      } else {
        const std::size_t shift = needle_.shift[matched];
        if (matched > longest_forgotten && 2 * shift <= matched &&
            detail::is_open(Path::periodic_runs))
          start += repeated_misses(start, matched, shift);
        start += shift;
        matched -= std::min(matched, shift);
      }
      if (matched <= longest_forgotten || start >= to_) break;
      matched = extend(start, matched);
    }
    next_ = start < to_ ? jump(start) : start;
    return !changed;
  }

  /// Moves `start` on by the pattern's length for as long as the text byte under the pattern's last
  /// byte is nowhere in the pattern. No occurrence starts in between, since each would cover such a
  /// byte.
  [[gnu::always_inline]] std::size_t jump(std::size_t start) const {
    const std::size_t size = needle_.size;
    if (size < detail::shortest_for_jumps || !detail::is_open(Path::jumps)) return start;
    const char* const ends = text_.data() + size - 1;
    for (; start < to_ && !needle_.has[static_cast<std::uint8_t>(ends[start])]; start += size)
      detail::take_steps(Path::jumps, 1);
    return start;
  }

  /// How much of the pattern matches at `start`, given that `known` bytes do.
  [[gnu::always_inline]] std::size_t extend(std::size_t start, std::size_t known) {
    assert(start < to_ && known < needle_.size);
    const std::size_t readable = std::min(text_.size() - start, needle_.size + Needle::padding);
    const std::size_t more =
        common_prefix<fold>(text_.data() + start + known, needle_.bytes.data() + known,
                            needle_.size - known, readable - known);
    detail::take_steps_over(Path::kmp, more);
    return known + more;
  }

  /// While the text keeps the period `shift`, the pattern fails in the same way at each period.
  /// Returns the distance from `start` to the last start that fails so.
  std::size_t repeated_misses(std::size_t start, std::size_t matched, std::size_t shift) {
    const std::size_t run = periodic_run(start + matched, shift, to_ - start);
    return run > shift ? (run - 1) / shift * shift : 0;
  }

  /// How many bytes from `at` on, up to `most`, equal those one period back.
  [[gnu::always_inline]] std::size_t periodic_run(std::size_t at, std::size_t period,
                                                  std::size_t most) {
    assert(period <= at && at + most <= text_.size());
    const std::size_t run =
        common_prefix<fold>(text_.data() + at, text_.data() + at - period, most, most);
    detail::take_steps_over(Path::periodic_runs, run);
    return run;
  }

  /// Reports the match at `start` and those that follow it a period apart. Returns the last.
  [[gnu::always_inline]] std::size_t report_run(std::size_t start) {
    const std::size_t period = needle_.period;
    std::size_t matches = 1;
    if (2 * period <= needle_.size && detail::is_open(Path::periodic_runs))
      matches += periodic_run(start + needle_.size, period, to_ - 1 - start) / period;
    for (std::size_t i = 0; hits_ != nullptr && i < matches; ++i) {
      hits_[found_ + i] = {static_cast<std::uint32_t>(start - from_ + i * period), 0};
    }
    found_ += matches;
    return start + (matches - 1) * period;
  }

  const Needle& needle_;
  Strategy& strategy_;
  ProbeFilter<fold> filter_;
  std::string_view text_;
  std::size_t from_;
  std::size_t to_;
  std::size_t next_;  // the starts before it are decided
  detail::Hit* hits_;
  std::size_t found_;
  std::array<CandidateBlock, Strategy::longest_stretch / 64 + 2> blocks_;
};

}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END
