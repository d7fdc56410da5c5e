// Two columns of CSV, as spreadsheets save them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct CsvPairs {
  struct CsvRow {
    std::size_t line;
    std::string old_text;
    std::string new_text;

    friend bool operator==(const CsvRow&, const CsvRow&) = default;
  };

  struct Fault {
    std::size_t line;
    std::string cause;
  };

  /// Reads the text as CSV. A first line such as `sep=;` may name the separator. Otherwise it is
  /// the comma or the semicolon, whichever gives each row two cells. Returns nothing if the text
  /// seems to be separated by tabs instead.
  static std::optional<CsvPairs> of(std::string_view text);

  std::vector<CsvRow> rows;
  std::optional<Fault> fault;
  /// Whether the text's tabs can all be content: some row has two cells, and every tab is in
  /// quotes.
  bool explains_tabs = false;
};

}  // namespace cli
