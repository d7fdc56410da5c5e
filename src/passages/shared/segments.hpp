// Respells excerpts as a much shorter text of numbers, with the same matches.
//
// First each gram gets a name, which equal grams share. A gram that the texts lack is a separator,
// as is the end of an excerpt. Then names that never occur apart are joined into a segment, as in a
// compacted de Bruijn graph. So a long copy becomes one symbol.
//
//     excerpts    of a text: cabbage      of the corpus: cabbie, baggage       grams of 3
//     names       cab abb bba bag age |   cab abb | | |   bag | | age |
//     segments    1------ 2-- 3-- 4-- 0   1------ 0----   3-- 0-- 4-- 0
//
// Where a gram occurs, its whole segment does. So a string occurs exactly where the segments do
// that hold its grams.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace occur::passages {

/// An excerpt of the corpus or of a text, as one part of the joined text.
struct JoinedPart {
  std::string_view text;
  bool is_in_texts = false;
  /// A segment must begin at this gram, if there is one.
  std::size_t cut = 0;
};

struct SegmentedText {
  /// Every part must be at least a gram long. A part takes one position for each of its grams, and
  /// one for its end.
  SegmentedText(std::span<const JoinedPart> parts, std::size_t gram_size);

  std::vector<std::int32_t> symbols;
  std::int32_t alphabet = 1;
  /// The position of each segment, and then the number of positions.
  std::vector<std::uint32_t> starts;
};

}  // namespace occur::passages
