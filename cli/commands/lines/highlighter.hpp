// The matches in a line, to be coloured or printed alone.
#pragma once

#include <functional>

#include "commands/lines/selector.hpp"
#include "input/splitters/json/records.hpp"
#include "patterns/query.hpp"

namespace cli {

/// Each thread needs its own.
class Highlighter {
 public:
  /// Gets the bytes of the line that spell a match, and its text. They differ only in a record.
  using OnMatch = std::function<void(occur::Range spelled, std::string_view text)>;

  /// It borrows all three. The query is in a leftmost mode. It is null under -x, where a match is
  /// a whole line or value.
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
