// The unit of text that commands see.
#pragma once

#include <algorithm>
#include <cstdint>
#include <occur/searcher.hpp>
#include <span>
#include <string>
#include <string_view>

namespace cli {

using occur::Ending;

class Records;
class Values;

struct Block {
  /// The bytes carried over from the block before, then the new ones.
  std::string_view text;
  /// Where in `text` the new bytes start.
  std::size_t fresh = 0;
  /// Where `text` starts in the input.
  std::uint64_t offset = 0;
  /// If lines are numbered, these are the number, from 1, and the offset of the line that holds
  /// text[0].
  std::uint64_t line = 1;
  std::uint64_t line_start = 0;
  /// If the input has paused, a command prints the results that are complete, and does not wait.
  Ending ending = Ending::more;
  /// If a splitter has parted the text: where in `text` each document starts, and then the text's
  /// size. The first start is negative if that document began earlier.
  std::span<const std::int64_t> bounds;
  std::span<const std::string> names;
  /// In JSON Lines, the text is whole lines, and the documents are these records' values.
  const Records* records = nullptr;
  /// This is set in the block that Records::values() returns, whose documents are JSON values.
  const Values* values = nullptr;

  [[nodiscard]] occur::Window window() const { return {text, offset, ending}; }

  /// Returns the number of the document that holds an offset of the input. For an offset outside
  /// the block, it returns the nearest document.
  [[nodiscard]] std::size_t document_at(std::uint64_t at) const {
    if (bounds.size() <= 2) return 0;
    const auto inner = bounds.subspan(1, bounds.size() - 2);
    const auto place = static_cast<std::int64_t>(std::clamp(at, offset, window().end()) - offset);
    return static_cast<std::size_t>(std::ranges::upper_bound(inner, place) - inner.begin());
  }

  /// Returns the part of a document that lies in this block.
  [[nodiscard]] occur::Window window_of(std::size_t document) const {
    if (bounds.size() < 2) return window();
    const auto begin = static_cast<std::size_t>(std::max<std::int64_t>(bounds[document], 0));
    const auto end = static_cast<std::size_t>(bounds[document + 1]);
    return {text.substr(begin, end - begin), offset + begin,
            document + 2 == bounds.size() ? ending : Ending::last};
  }
};

/// The most bytes of lines that are held for one input.
inline constexpr std::size_t most_held = std::size_t{1} << 30;

/// The limit for one JSON record. It is lower than that for a line, since parsing a record may take
/// many times its size in memory.
inline constexpr std::size_t longest_record = std::size_t{256} << 20;

/// How a command wants its blocks.
struct BlockRule {
  /// How many bytes a block shares with the next. See occur::Cutting.
  std::size_t overlap = 0;
  bool numbers_lines = false;
  /// Whether a pause in the input ends a block early, so that results are printed without delay.
  bool live = true;
  /// Blocks are whole lines, with no overlap. Only then does the memory depend on the text, since a
  /// block must grow to hold the longest line.
  bool whole_lines = false;
  char line_end = '\n';
  /// The lines are JSON records, which have a lower limit.
  bool are_records = false;
};

}  // namespace cli
