// A fast look at the characters beyond ASCII in a block.
#pragma once

#include <array>
#include <string_view>

#include "input/block.hpp"

namespace cli {

/// The segments of a block's new bytes that go beyond ASCII. They have a fixed size, so that the
/// compiler makes vectors of the loops over them.
class NonAsciiSegments {
 public:
  NonAsciiSegments(const Block& block, std::uint64_t first_offset);

  /// Turns to the next segment. Returns false if there is none.
  bool next();

  /// Whether lead bytes and continuation bytes fit together as in UTF-8. Text in a legacy code page
  /// soon fails this test.
  [[nodiscard]] bool is_utf8() const;
  /// Whether the segment has the first bytes of a mark that NFC may join to a letter.
  [[nodiscard]] bool may_have_marks() const;
  /// Returns the current segment, with a few bytes before it.
  [[nodiscard]] std::string_view text() const;

 private:
  static constexpr std::size_t size = 256;
  static constexpr std::size_t behind = 8;

  std::string_view text_;
  bool is_last_;
  std::size_t next_;
  // the current segment, before which `behind` bytes can be read
  const std::uint8_t* bytes_ = nullptr;
  std::size_t known_ = 0;                           // how many of its bytes can be judged
  std::array<std::uint8_t, behind + size> padded_;  // a copy of a segment at either end of the text
};

}  // namespace cli
