#include "commands/replace/csv.hpp"

#include <algorithm>
#include <occur/match.hpp>

#include "failure.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// Cells in quotes may hold separators and line ends, and two quotes in them stand for one.
class CsvReader {
 public:
  CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] bool met_unquoted_tab() const { return met_unquoted_tab_; }

  std::vector<std::string> row() {
    rest_ = without_mark(rest_);
    std::vector<std::string> cells;
    do cells.push_back(take("\"") ? quoted_cell() : plain_cell());
    while (take({&separator_, 1}));
    if (!take_line_end() && !is_done()) throw Failure("text follows a closing quote");
    return cells;
  }

 private:
  bool take(std::string_view start) {
    const bool is_there = rest_.starts_with(start);
    if (is_there) rest_.remove_prefix(start.size());
    return is_there;
  }

  bool take_line_end() {
    const bool is_there = take("\r\n") || take("\r") || take("\n");
    if (is_there) ++line_;
    return is_there;
  }

  std::string plain_cell() {
    const std::string_view cell =
        rest_.substr(0, rest_.find_first_of(std::string{separator_, '\r', '\n'}));
    met_unquoted_tab_ |= contains(cell, '\t');
    if (trimmed(cell).starts_with('"'))
      throw Failure("a space comes before a quote, so it is unclear whether that is text");
    rest_.remove_prefix(cell.size());
    return std::string(cell);
  }

  std::string quoted_cell() {
    for (std::string cell;;) {
      if (is_done()) throw Failure("a quote is not closed");
      const std::string_view before = rest_;
      if (take("\"") && !take("\"")) return cell;
      if (rest_.size() < before.size()) {
        cell += '"';
        continue;
      }
      if (!take_line_end()) rest_.remove_prefix(1);
      cell += before.substr(0, before.size() - rest_.size());
    }
  }

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 1;
  bool met_unquoted_tab_ = false;
};

CsvPairs pairs_by(std::string_view text, char separator, bool has_separator_line) {
  CsvPairs pairs;
  const auto is_blank = [](const std::string& cell) { return trimmed(cell).empty(); };
  CsvReader reader(text, separator);
  while (!reader.is_done() && !pairs.fault) {
    const std::size_t line = reader.line();
    try {
      const std::vector<std::string> cells = reader.row();
      if ((has_separator_line && line == 1) || std::ranges::all_of(cells, &std::string::empty) ||
          (cells.size() == 1 && is_blank(cells[0])))
        continue;
      if (cells.size() == 1 && has_separator_line)
        throw Failure("OLD and NEW are not parted by the separator that line 1 names");
      if (cells.size() == 1) throw Failure("no tab, comma or semicolon between OLD and NEW");
      pairs.explains_tabs = true;
      if (!std::all_of(cells.begin() + 2, cells.end(), is_blank))
        throw Failure("more than two cells; put quotes around one that holds '{}'", separator);
      pairs.rows.push_back({line, cells[0], cells[1]});
    } catch (const Failure& failure) {
      pairs.fault = {line, failure.text()};
    }
  }
  pairs.explains_tabs &= !reader.met_unquoted_tab();
  return pairs;
}

/// Excel may name the separator in a first line, such as `sep=;`, with or without quotes.
std::optional<char> named_separator(std::string_view text) {
  const std::string_view line = trimmed(text.substr(0, text.find_first_of("\r\n")), "\"");
  if (line.size() != 5 || occur::fold_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line.back();
}

}  // namespace

std::optional<CsvPairs> CsvPairs::of(std::string_view text) {
  if (const std::optional<char> separator = named_separator(text))
    return pairs_by(text, *separator, true);
  CsvPairs commas = pairs_by(text, ',', false);
  CsvPairs semicolons = pairs_by(text, ';', false);
  if (contains(text, '\t') && !commas.explains_tabs && !semicolons.explains_tabs)
    return std::nullopt;
  if (commas.fault && semicolons.fault) {
    const bool is_tie = commas.fault->line == semicolons.fault->line;
    const bool has_commas =
        is_tie ? contains(text, ',') : commas.fault->line > semicolons.fault->line;
    return has_commas ? commas : semicolons;
  }
  if (commas.fault) return semicolons;
  if (!semicolons.fault && commas.rows != semicolons.rows) {
    const std::size_t line = (commas.rows.empty() ? semicolons : commas).rows.front().line;
    return CsvPairs{
        {},
        Fault{line, "both a comma and a semicolon could separate OLD and NEW; use quotes or tabs"}};
  }
  return commas;
}

}  // namespace cli
