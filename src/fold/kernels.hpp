// The entry points of the kernels for folds.
#pragma once

#include <cstdint>
#include <occur/offset_map.hpp>
#include <string_view>

#include "fold/alphabet.hpp"
#include "fold/character_set.hpp"

namespace occur::fold {

/// Where a kernel reads and writes. It moves both on.
struct OffsetPair {
  std::uint64_t original;
  std::uint64_t folded;
};

struct FoldKernels {
  /// The room that `out` needs for each byte before `stop`, and beyond that.
  static constexpr std::size_t most_growth = 6;
  static constexpr std::size_t spare_room = 64 * most_growth + 64;

  /// Folds the clusters that are one regular character or a short run of ASCII white space, until
  /// it meets another or passes `stop`. `text` starts with a cluster. It leaves the last character,
  /// which may go on. `at` has the offsets of `text` and `out`, for the map.
  OffsetPair (*fold_simple_clusters)(const Alphabet& alphabet, std::string_view text,
                                     std::size_t stop, char* out, OffsetPair at, OffsetMap& map);

  /// Where the first member starts in [from, to), or else `to`.
  std::size_t (*find_member)(const CharacterSet& set, std::string_view text, std::size_t from,
                             std::size_t to);
};

}  // namespace occur::fold
