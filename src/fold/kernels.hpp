// The entry points of the kernels for folds.
#pragma once

#include <cstdint>
#include <occur/offset_map.hpp>
#include <string_view>

#include "fold/alphabet.hpp"
#include "fold/character_set.hpp"

namespace occur::fold {

/// An offset in the original text, and the same point in the folded text.
struct OffsetPair {
  std::uint64_t original;
  std::uint64_t folded;
};

struct FoldKernels {
  /// `out` needs most_growth bytes for each byte before `stop`, plus spare_room.
  static constexpr std::size_t most_growth = 6;
  static constexpr std::size_t spare_room = 64 * most_growth + 64;

  /// Folds the clusters that are one regular character or a short run of ASCII white space, until
  /// it meets any other cluster or passes `stop`. `text` must start with a cluster. The last
  /// character is left unfolded, since its cluster may continue. `at` has the offsets of `text` and
  /// `out`, and the result has the offsets at which it stopped.
  OffsetPair (*fold_simple_clusters)(const Alphabet& alphabet, std::string_view text,
                                     std::size_t stop, char* out, OffsetPair at, OffsetMap& map);

  /// Where the first member starts in [from, to), or else `to`.
  std::size_t (*find_member)(const CharacterSet& set, std::string_view text, std::size_t from,
                             std::size_t to);
};

}  // namespace occur::fold
