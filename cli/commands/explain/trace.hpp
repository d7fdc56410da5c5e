// A record of each comparison that the library's prefix function and matcher make.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "commands/explain/grid.hpp"
#include "commands/explain/symbols.hpp"

namespace cli {

/// One comparison: of the symbol at `position` with the pattern's symbol at `border`.
struct Step {
  /// Whether `position` is in the text. Otherwise it is in the string whose table is being built.
  bool searches;
  std::size_t position;
  std::size_t border;
  bool equal;
  std::size_t next_border;
  /// The start of the occurrence that this step completes.
  std::optional<std::size_t> match;

  [[nodiscard]] bool falls_back() const { return !equal && border > 0; }
  [[nodiscard]] std::size_t shift() const { return position - border; }
};

struct Trace {
  /// If `searched` is empty, only the pattern's table is built. With `concatenate`, the search is
  /// part of building the table.
  Trace(const Symbols& pattern, Symbols searched, bool concatenate, Counting chosen);

  [[nodiscard]] const Symbols& scanned(const Step& step) const {
    return step.searches ? text : tabled;
  }
  [[nodiscard]] bool has_search() const { return steps.size() > table_steps; }
  [[nodiscard]] bool is_concatenated() const { return tabled.size() > pattern_size; }

  /// These return the number of comparisons and its upper bound: for the search if there is one,
  /// and otherwise for building the table.
  [[nodiscard]] std::size_t comparisons() const {
    return steps.size() - (has_search() ? table_steps : 0);
  }
  [[nodiscard]] std::size_t bound() const { return 2 * (has_search() ? text : tabled).size(); }

  /// Says what the step compared and what follows from it. An occurrence that the search goes on
  /// from gets a second sentence, since the pattern then slides without a comparison.
  [[nodiscard]] std::vector<std::string> sentences(const Step& step) const;

  /// Says what was found, and how many comparisons it took.
  [[nodiscard]] std::string summary() const;

  /// Returns the JSON object without its braces, so that the page can add members of its own.
  [[nodiscard]] std::string json_members() const;

  Counting counting;
  std::size_t pattern_size;
  Symbols text;
  /// The string whose table is built: the pattern, or the pattern, the separator and the text.
  Symbols tabled;
  Table table;
  std::vector<Step> steps;
  /// How many steps build the table. They come before those of the search.
  std::size_t table_steps = 0;
  /// The starts of the occurrences, counted from `counting.first`.
  std::vector<std::size_t> matches;
  /// How many comparisons it would take to try every shift.
  std::uint64_t brute_force = 0;
};

}  // namespace cli
