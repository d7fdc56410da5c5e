#include "commands/explain/grid.hpp"

#include <unistd.h>

#include <algorithm>

#include "output/terminal.hpp"

namespace cli {
namespace {

std::size_t width_of(const CellStack& column) {
  std::size_t width = 0;
  for (const Cell& cell : column) width = std::max(width, cell.glyph.width);
  return width + 1;
}

}  // namespace

Cell number_cell(std::size_t value, std::string_view colour) {
  const std::string digits = std::to_string(value);
  return {{digits, digits.size()}, colour};
}

Grid::Grid(std::vector<std::string_view> row_names, const Style& style)
    : row_names_(std::move(row_names)), style_(style) {
  for (const std::string_view name : row_names_) name_width_ = std::max(name_width_, name.size());
}

std::size_t Grid::fitting(std::span<const CellStack> columns) const {
  const std::size_t room = terminal::columns(STDOUT_FILENO);
  std::size_t count = 0;
  for (std::size_t used = name_width_ + 1; count < columns.size(); ++count) {
    used += width_of(columns[count]);
    if (used > room && count > 0) break;
  }
  return count;
}

std::string Grid::draw(std::span<const CellStack> columns) const {
  std::string out;
  while (!columns.empty()) {
    const auto line = columns.first(fitting(columns));
    columns = columns.subspan(line.size());
    for (std::size_t row = 0; row < row_names_.size(); ++row) {
      out += fmt::format("{:{}} ", row_names_[row], name_width_);
      for (const CellStack& column : line) {
        const auto& [shown, colour] = column[row];
        out.append(width_of(column) - shown.width, ' ');
        if (colour.empty()) {
          out += shown.text;
        } else {
          style_.paint(out, colour, shown.text);
        }
      }
      out.erase(out.find_last_not_of(' ') + 1) += '\n';
    }
    if (!columns.empty()) out += '\n';
  }
  return out;
}

std::string draw_table(const Symbols& symbols, const Table& table, const Counting& counting,
                       const Style& style) {
  std::vector<CellStack> columns;
  columns.reserve(symbols.size());
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    columns.push_back({number_cell(i + counting.first, ink::faint),
                       {glyph(symbols[i])},
                       number_cell(table[i], ink::number)});
  }
  return Grid({"position", counting.unit(), "prefix function"}, style).draw(columns);
}

}  // namespace cli
