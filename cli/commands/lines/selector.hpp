// Which lines of a block are selected.
#pragma once

#include <atomic>
#include <occur/finder.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "commands/lines/short_patterns.hpp"
#include "input/splitters/json/records.hpp"
#include "patterns/query.hpp"

namespace cli {

/// A range of a block, with its newline if it has one.
struct LineRange {
  std::size_t begin;
  std::size_t end;
};

struct LineRules {
  bool whole_lines = false;
  bool inverted = false;
  char line_end = '\n';
  bool are_records = false;
  /// A fold takes the line end as a space. Neither it nor the CR before it is part of any match.
  bool folds_line_ends = false;
};

class Selector {
 public:
  /// It borrows the patterns and their spellings.
  Selector(const PatternSet& patterns, const Spellings& spellings, occur::Options options,
           LineRules choice);

  [[nodiscard]] const occur::Finder& finder() const { return query_.finder; }
  /// Whether some line has matched so far, even if that kept it from being selected.
  [[nodiscard]] bool has_matched() const { return has_matched_; }

  /// The block is whole lines, and `searcher` belongs to finder().
  [[nodiscard]] std::vector<LineRange> select(const Block& block, occur::Searcher& searcher) const;

  /// Returns 1 for each value that has a match, or under -x is one, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> mark_values(const Records& records,
                                                      occur::Searcher& searcher) const;

 private:
  [[nodiscard]] Query make_query(const Spellings& spellings, occur::Options options) const;
  [[nodiscard]] std::vector<std::uint8_t> mark_by_matches(const Block& documents,
                                                          occur::Searcher& searcher) const;
  [[nodiscard]] std::vector<LineRange> matching_within(std::string_view text,
                                                       occur::Searcher& searcher) const;
  /// Whether the line is a pattern, with or without the CR of a CRLF.
  [[nodiscard]] bool is_listed(std::string_view line) const;
  [[nodiscard]] std::vector<LineRange> matching(std::string_view text,
                                                occur::Searcher& searcher) const;
  [[nodiscard]] std::vector<LineRange> matching(const Records& records,
                                                occur::Searcher& searcher) const;

  const PatternSet& patterns_;
  LineRules choice_;
  std::optional<ShortPatterns> short_patterns_;
  Query query_;
  mutable std::atomic<bool> has_matched_ = false;
};

}  // namespace cli
