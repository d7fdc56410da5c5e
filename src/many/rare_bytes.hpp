// Rare bytes are a small set of bytes, such that every key contains one of them. Text without them
// holds no key, and comparing with up to three bytes is several times as fast as Teddy. The
// aho-corasick crate has the same prefilter.
//
// Example: "lazy" and "zeal" both have a 'z', at the offsets 2 and 0. If the first 'z' of a text is
// at 900, no key starts before 898.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "many/key_set.hpp"

namespace occur::many {

struct RareBytes {
  static constexpr std::size_t most = 3;

  std::array<char, most> bytes{};
  std::size_t count = 0;
  /// Each key has one of the bytes at this offset or before. The offset is below 64.
  std::size_t furthest = 0;
};

/// Returns up to two disjoint sets of rare bytes, the one that is probably rarer first. Either may
/// turn out to be frequent in a text.
std::vector<RareBytes> rare_bytes_of(const KeySet& keys);

/// Decides when to scan for rare bytes, how far, and for which of the two sets. If a scan finds too
/// many, Teddy takes over for a pause, and the next scan is short. If that fails too, the other set
/// is tried. The pause grows with each failed scan (exponential backoff), and shrinks with each
/// successful one.
struct Pace {
  static constexpr std::size_t shortest_reach = 2048;
  static constexpr std::size_t longest_reach = 8192;
  static constexpr std::size_t shortest_pause = 512;
  static constexpr std::size_t longest_pause = std::size_t{128} << 10;

  void note_few(std::size_t found) {
    stops += found;
    reach = longest_reach;
    pause = std::max(pause / 4, shortest_pause);
  }

  void note_too_many() {
    turns += has_proved_rare() ? 0U : 1U;
    reach = shortest_reach;
    wait = pause;
    pause = std::min(4 * pause, longest_pause);
  }

  [[nodiscard]] bool has_proved_rare() const { return reach == longest_reach; }

  /// Whether the scans pass over most of the text.
  [[nodiscard]] bool is_fast() const { return pause <= longest_reach; }

  std::size_t reach = shortest_reach;
  std::size_t pause = shortest_pause;
  std::size_t wait = 0;  // what is left of the last pause
  std::size_t turns = 0;
  std::size_t stops = 0;  // so far
};

}  // namespace occur::many
