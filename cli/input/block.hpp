// The unit of text that commands see.
#pragma once

#include <algorithm>
#include <cstdint>
#include <occur/searcher.hpp>
#include <span>
#include <string_view>

#include "input/splitters/document.hpp"

namespace cli {

using occur::Ending;

struct Block {
  /// The bytes carried over from the block before, then the new ones.
  std::string_view text;
  /// Where in `text` the new bytes start.
  std::size_t fresh = 0;
  /// Where `text` starts in the input.
  std::uint64_t offset = 0;
  /// If lines are numbered: the line that holds text[0], from 1, and that line's offset.
  std::uint64_t line = 1;
  std::uint64_t line_start = 0;
  /// If the input is paused, a command prints what is complete.
  Ending ending = Ending::more;
  /// The records of FASTA in order, from the one that holds text[0]. The last may begin after the
  /// block. Other inputs have none.
  std::span<const Document> documents;

  [[nodiscard]] const Document& document_at(std::uint64_t at) const {
    return *std::prev(std::ranges::upper_bound(documents, at, {}, &Document::offset));
  }

  [[nodiscard]] occur::Window window() const { return {text, offset, ending}; }
};

/// The most bytes of lines that are held for one input.
inline constexpr std::size_t most_held = std::size_t{1} << 30;

/// How a command wants its blocks.
struct BlockRule {
  /// How many bytes a block shares with the next. See occur::Cutting.
  std::size_t overlap = 0;
  bool numbers_lines = false;
  /// Whether a pause in the input ends a block early, so that results are printed without delay.
  bool live = true;
  /// Blocks are whole lines, with no overlap. Only this makes memory depend on the text.
  bool whole_lines = false;
  char line_end = '\n';
};

}  // namespace cli
