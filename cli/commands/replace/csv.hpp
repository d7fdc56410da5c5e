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

  /// Unless a first line names the separator, it is the comma or the semicolon: whichever gives
  /// each row two cells. Returns nothing if tabs part the cells, and no such line says so.
  static std::optional<CsvPairs> of(std::string_view text);

  std::vector<CsvRow> rows;
  std::optional<Fault> fault;
  /// Whether some row was parted into cells, and no tab was met outside quotes.
  bool explains_tabs = false;
};

}  // namespace cli
