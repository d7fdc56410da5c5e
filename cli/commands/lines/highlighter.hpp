// The matches in a line, to be coloured or printed alone.
#pragma once

#include <functional>

#include "commands/lines/selector.hpp"
#include "input/splitters/json/records.hpp"
#include "patterns/query.hpp"

namespace cli {

/// Finds the matches within one selected line. It is not safe to share between threads.
class Highlighter {
 public:
  /// Gets the range of the line that spells a match, and the match's text. The two differ only
  /// where a JSON record has escapes.
  using OnMatch = std::function<void(occur::Range spelled, std::string_view text)>;

  /// It borrows its arguments. The query must be in a leftmost mode, and is null under -x, where a
  /// match is a whole line or value. The rule is null unless the lines are JSON records.
  Highlighter(const Query* query, const Selector& selector, const RecordRule* rule)
      : query_(query), selector_(selector), rule_(rule) {}

  /// The line comes without its end.
  void each_match(std::string_view line, const OnMatch& on_match);

 private:
  const Query* query_;
  const Selector& selector_;
  const RecordRule* rule_;
  std::optional<occur::Searcher> searcher_;
  std::optional<Records> records_;
};

}  // namespace cli
