// Rows of glyphs in aligned columns, for a terminal.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "commands/explain/symbols.hpp"
#include "output/style.hpp"

namespace cli {

struct Cell {
  Glyph glyph{};
  std::string_view colour;
};

Cell number_cell(std::size_t value, std::string_view colour);

/// One column of a grid: a cell for each row, from the top down.
using CellStack = std::vector<Cell>;

class Grid {
 public:
  Grid(std::vector<std::string_view> row_names, const Style& style);

  /// How many of the columns fit on a line of the terminal; at least one.
  [[nodiscard]] std::size_t fitting(std::span<const CellStack> columns) const;

  /// Draws the columns, and wraps them at the terminal's width.
  [[nodiscard]] std::string draw(std::span<const CellStack> columns) const;

 private:
  std::vector<std::string_view> row_names_;
  std::size_t name_width_ = 0;
  const Style& style_;
};

/// The values of a prefix function.
using Table = std::vector<std::uint32_t>;

/// Draws three rows: the positions, the symbols and their prefix function.
std::string draw_table(const Symbols& symbols, const Table& table, const Counting& counting,
                       const Style& style);

}  // namespace cli
