// The unit of text that commands see.
#pragma once

#include <cstdint>
#include <string_view>

namespace cli {

enum class Ending : std::uint8_t {
  more,    // the next block is at hand
  paused,  // the input would block, so print what is complete
  last,
};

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
  Ending ending = Ending::more;
};

/// The most bytes of lines that are held for one input.
inline constexpr std::size_t most_held = std::size_t{1} << 30;

/// How a command wants its blocks.
struct BlockRule {
  /// How far the command looks to each side of a place. Twice as much is carried over.
  std::size_t margin = 0;
  bool numbers_lines = false;
  /// Whether to hear of pauses.
  bool live = true;
  /// Blocks are whole lines, with no margin. Only this makes memory depend on the text.
  bool whole_lines = false;
};

}  // namespace cli
