// The vector filter: it compares a few of the pattern's bytes, the probes, at 64 starts at once. A
// start that passes every probe is a candidate. Each probe costs one load per vector of starts.
//
// This is the "generic SIMD" method of Wojciech Mula, "SIMD-friendly algorithms for substring
// searching" (2016), with rare bytes as probes, as in the "packed pair" search of the memchr crate.
// Here the number of probes varies: see strategy.hpp.
#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <string_view>
#include <utility>

#include "hit.hpp"
#include "single/needle.hpp"
#include "single/probe.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {

template <bool fold>
class ProbeFilter {
 public:
  ProbeFilter(const Needle& needle, const ProbeOffsets& probes, std::string_view text)
      : needle_(needle), probes_(probes), text_(text) {}

  /// The most starts for one call.
  static constexpr std::size_t most_starts = 64 * 256;

  /// The number of candidates in [from, to).
  [[nodiscard]] std::size_t count(std::size_t from, std::size_t to) const {
    const std::size_t whole = end_of_blocks(from, to);
    return loop_for<Count>()(*this, from, whole) + simd::count_bits(partial_bitmap(whole, to));
  }

  /// Writes the blocks of [from, to) that have a candidate, and returns their end. `out` needs room
  /// for one block more than that.
  detail::CandidateBlock* collect(std::size_t from, std::size_t to, bool expects_few,
                                  detail::CandidateBlock* out) const {
    const std::size_t whole = end_of_blocks(from, to);
    out = loop_for<Collect>()(*this, from, whole, expects_few, out);
    return keep({whole, partial_bitmap(whole, to)}, out);
  }

 private:
  [[nodiscard]] std::size_t end_of_blocks(std::size_t from, std::size_t to) const {
    assert(from <= to && to - from <= most_starts && to + needle_.size - 1 <= text_.size());
    return to - (to - from) % 64;
  }

  /// Each number of probes has a loop of its own, so that they stay in registers.
  template <template <std::size_t> class Loop>
  [[nodiscard]] auto loop_for() const {
    static constexpr auto loops = []<std::size_t... i>(std::index_sequence<i...> /*all*/) {
      return std::array{Loop<(i < 8 ? i + 1 : i < 12 ? 12 : ProbeOffsets::most)>::run...};
    }(std::make_index_sequence<ProbeOffsets::most>());
    return loops[probes_.count - 1];
  }

  /// Loads `size` probes. If there are fewer, the last is repeated, so the loops for 12 and 16
  /// probes also serve smaller numbers.
  template <std::size_t size>
  [[gnu::always_inline]] std::array<LoadedProbe, size> loaded() const {
    std::array<LoadedProbe, size> probes;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < size; ++i) {
      probes[i] = probe_of<fold>(text_, needle_.bytes,
                                 probes_.at[i < 8 ? i : std::min(i, probes_.count - 1)]);
    }
    return probes;
  }

  /// Appends a block if it has a candidate, without a branch that could be mispredicted.
  [[gnu::always_inline]] static detail::CandidateBlock* keep(detail::CandidateBlock block,
                                                             detail::CandidateBlock* out) {
    *out = block;
    return out + (block.candidates != 0 ? 1 : 0);
  }

  template <std::size_t size>
  struct Count {
    [[gnu::flatten]] static std::size_t run(const ProbeFilter& filter, std::size_t start,
                                            std::size_t to) {
      const auto probes = filter.template loaded<size>();
      std::size_t total = 0;
#pragma GCC unroll 2
      for (; start < to; start += 64) {
        prefetch(probes[0].text + start);
        total += simd::count_bits(bitmap<fold>(probes, start));
      }
      return total;
    }
  };

  /// The loop first notes where the candidates are in the bits of one word, so that no branch and
  /// no address depends on them.
  template <std::size_t size>
  struct Collect {
    [[gnu::flatten]] static detail::CandidateBlock* run(const ProbeFilter& filter,
                                                        std::size_t start, std::size_t to,
                                                        bool expects_few,
                                                        detail::CandidateBlock* out) {
      const auto probes = filter.template loaded<size>();
      if (expects_few) {
        // A bit stands for a group of blocks. Only the groups with a candidate get their bitmaps.
        constexpr std::size_t group = most_starts / 64;
        const std::size_t from = start;
        std::uint64_t busy = 0;
        for (std::size_t i = 0; start + group <= to; start += group, ++i) {
          prefetch_lines<group / 64>(probes[0].text + start);
          busy |= std::uint64_t{any_passes<fold, group>(probes, start)} << i;
        }
        for (; busy != 0; busy &= busy - 1) {
          const std::size_t first = from + simd::lowest_bit(busy) * group;
          for (std::size_t at = first; at < first + group; at += 64)
            out = keep({at, bitmap<fold>(probes, at)}, out);
        }
      }
      for (; start < to; start += 64 * 64) {
        std::array<std::uint64_t, 64> bitmaps;
        const std::size_t blocks = std::min<std::size_t>(64, (to - start) / 64);
        std::uint64_t busy = 0;
#pragma GCC unroll 2
        for (std::size_t i = 0; i < blocks; ++i) {
          prefetch(probes[0].text + start + 64 * i);
          bitmaps[i] = bitmap<fold>(probes, start + 64 * i);
          busy |= std::uint64_t{bitmaps[i] != 0} << i;
        }
        for (; busy != 0; busy &= busy - 1)
          *out++ = {start + 64 * simd::lowest_bit(busy), bitmaps[simd::lowest_bit(busy)]};
      }
      return out;
    }
  };

  /// The candidates among fewer than 64 starts. It reads nothing outside the text.
  [[nodiscard]] std::uint64_t partial_bitmap(std::size_t from, std::size_t to) const {
    std::uint64_t all = simd::low_bits(to - from);
    for (std::size_t i = 0; i < probes_.count && all != 0; ++i) {
      const LoadedProbe one = probe_of<fold>(text_, needle_.bytes, probes_.at[i]);
      std::uint64_t passed = 0;
      for (std::size_t lane = 0; from + lane < to; lane += width)
        passed |= equal_bits(text_, from + lane + probes_.at[i], one.value, one.case_bit) << lane;
      all &= passed;
    }
    return all;
  }

  const Needle& needle_;
  const ProbeOffsets& probes_;
  std::string_view text_;
};

}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END
