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
  /// Whether --fold takes the line end as a space. A match must then be kept from including the
  /// line end, or the CR before it.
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

  /// The block must consist of whole lines, and `searcher` must belong to finder().
  [[nodiscard]] std::vector<LineRange> select(const Block& block, occur::Searcher& searcher) const;

  /// Returns 1 for each value that holds a match, and 0 for the others. Under -x, the match must be
  /// the whole value.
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
