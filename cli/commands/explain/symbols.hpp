// The characters of a string, and how each is drawn in a column of its own.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "options/command.hpp"
#include "output/style.hpp"

namespace cli {

/// A code point, or 0x110000 plus a byte that is no character.
using Symbol = std::int32_t;
using Symbols = std::vector<Symbol>;

/// This value differs from every symbol of every string.
inline constexpr Symbol separator = -1;

struct Glyph {
  std::string text;
  std::size_t width;  // the number of terminal columns that it takes
};

/// Returns a glyph that is visible, holds no control character, and cannot combine with a
/// neighbour.
Glyph glyph(Symbol symbol);

/// How positions are counted.
struct Counting {
  bool bytes = false;
  std::size_t first = 0;

  Flags flags();
  [[nodiscard]] Symbols symbols(std::string_view string) const;
  [[nodiscard]] std::string_view unit() const { return bytes ? "byte" : "character"; }
};

}  // namespace cli
