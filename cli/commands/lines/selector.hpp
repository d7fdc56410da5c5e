// Which lines of a block are selected.
#pragma once

#include <atomic>
#include <occur/finder.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "commands/lines/short_patterns.hpp"
#include "input/splitters/json/records.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// A range of a block, with its newline if it has one.
struct Line {
  std::size_t begin;
  std::size_t end;
};

struct LineChoice {
  bool whole_lines = false;
  bool inverted = false;
  char line_end = '\n';
  bool are_records = false;
  /// A fold takes the line end as a space. Neither it nor the CR before it is part of any match.
  bool folds_line_ends = false;
};

/// Whether a value is one of the patterns, as -x asks.
bool is_listed_value(const PatternSet& patterns, const Records& records, std::size_t value);

class Selector {
 public:
  /// It borrows the patterns.
  Selector(const PatternSet& patterns, occur::Options options, LineChoice choice);

  [[nodiscard]] const occur::Finder& finder() const { return finder_; }
  /// Whether some line has matched so far, even if that kept it from being selected.
  [[nodiscard]] bool has_matched() const { return has_matched_; }

  /// The block is whole lines, and `searcher` belongs to finder().
  [[nodiscard]] std::vector<Line> select(const Block& block, occur::Searcher& searcher) const;

 private:
  [[nodiscard]] occur::Finder make_finder(occur::Options options) const;
  /// Whether the line is a pattern, with or without the CR of a CRLF.
  [[nodiscard]] bool is_listed(std::string_view line) const;
  [[nodiscard]] std::vector<Line> matching(std::string_view text, occur::Searcher& searcher) const;
  [[nodiscard]] std::vector<Line> matching(const Records& records) const;

  const PatternSet& patterns_;
  LineChoice choice_;
  std::optional<ShortPatterns> short_patterns_;
  occur::Finder finder_;
  mutable std::atomic<bool> has_matched_ = false;
};

}  // namespace cli
