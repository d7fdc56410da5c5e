// Teddy, the SIMD filter for a few keys. It takes constant time per start. The method comes from
// Hyperscan, and Rust's aho-corasick crate describes it in src/packed/teddy/README.md.
//
// The keys are dealt into buckets, eight to a group. For an offset in the keys, a table tells which
// buckets have each byte there, and one byte shuffle looks up a whole vector of text. A start
// passes if some bucket survives every lookup.
//
//     buckets   0: cat   1: cow         text             c  o  t  c  a  t
//     offset 0: c -> 0,1                at offset 0      01 -  -  01 -  -
//     offset 1: a -> 0, o -> 1          at offset 1      1  -  -  0  -
//     offset 2: t -> 0, w -> 1          at offset 2      0  -  -  0          so only start 3 passes
//
// The invariant is that a key's bucket survives every lookup at that key's start. So a key that
// ends before an offset puts its bucket in all entries for that offset.
//
// A shuffle's table is too small for a whole byte, so one lookup, a probe, sees its low or its high
// half (see simd/byte_table.hpp). The original probes both halves of the keys' first bytes. Here
// any half of the first 32 bytes can be probed, and a long search picks its probes from the text.
// So one kernel serves as a byte-set scan, and for keys with a common prefix.
#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <vector>

#include "many/key_set.hpp"
#include "simd/byte_table.hpp"

namespace occur::many {

struct Teddy {
  struct Probe {
    std::uint8_t offset;
    simd::Half half;
  };

  /// The probes of one group, as offsets for each half. With none, every start passes. Each pair of
  /// counts has a kernel of its own, so the limits bound the code size as well as the registers.
  struct Probes {
    static constexpr std::size_t most = 8;
    static constexpr std::size_t most_high = 3;

    [[nodiscard]] std::size_t size() const { return std::size_t{lows} + highs; }
    [[nodiscard]] bool has_room_for(simd::Half half) const {
      return size() < most && (half == simd::Half::low || highs < most_high);
    }
    void add(Probe probe) {
      assert(has_room_for(probe.half));
      (probe.half == simd::Half::low ? low[lows++] : high[highs++]) = probe.offset;
    }

    std::array<std::uint8_t, most> low;
    std::array<std::uint8_t, most_high> high;
    std::uint8_t lows;
    std::uint8_t highs;
  };

  static constexpr std::size_t most_offsets = 32;
  static_assert(most_offsets <= filter_reach);
  static constexpr std::size_t most_groups = 4;
  /// The probes of all groups.
  using ProbePlan = std::array<Probes, most_groups>;

  explicit Teddy(const KeySet& keys);

  /// How many groups the keys need to filter well. It may be more than most_groups.
  static std::size_t groups_for(const KeySet& keys);

  /// For each group, a table for each offset.
  std::vector<std::vector<simd::ByteTable>> groups;
  /// The probes for a text of which nothing is known.
  ProbePlan usual{};
};

}  // namespace occur::many
