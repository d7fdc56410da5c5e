// A Searcher for spellings that need checks. It takes every occurrence of their literals, checks
// the open positions and the word test, puts the matches back in order, drops those that another
// form explains, and applies the mode.
#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "patterns/query.hpp"

namespace cli {

/// The functions have the contracts of occur::Searcher's. If no spelling needs checks, they only
/// forward to that searcher.
class CheckedSearcher {
 public:
  /// It borrows the query, and a searcher of the query's finder.
  CheckedSearcher(const Query& query, occur::Searcher& searcher)
      : query_(query), searcher_(searcher), checks_(query.spellings.need_checks()) {}

  void start(const occur::Window& window, occur::Cursor from = {}, std::uint64_t to = unlimited);
  std::span<const occur::Match> next() { return checks_ ? next_checked() : searcher_.next(); }

  [[nodiscard]] occur::Cursor cursor() const { return checks_ ? from_ : searcher_.cursor(); }
  occur::Cursor guess(const occur::Window& window, std::uint64_t start) {
    return checks_ ? occur::Cursor{start} : searcher_.guess(window, start);
  }

  occur::Searcher& plain() {
    assert(!checks_);
    return searcher_;
  }

 private:
  std::span<const occur::Match> next_checked();
  /// Checks more hits into `found_`, and returns the offset before which `found_` has all matches.
  std::uint64_t gather();
  void check(std::span<const occur::Match> hits);
  /// Is called for a candidate that cannot be checked without bytes past the window's end. If the
  /// input has paused, the search then stops before that candidate.
  void wait_at(std::uint64_t start);
  /// Given that all literals before `start` have been checked, returns the offset before which no
  /// further match can start or be dropped.
  [[nodiscard]] std::uint64_t decided_by(std::uint64_t start) const;
  void drop_overlaps();

  const Query& query_;
  occur::Searcher& searcher_;
  bool checks_;

  occur::Window window_;
  std::string codes_of_bases_;  // It is filled at the window's first hit.
  occur::Cursor from_;
  std::uint64_t to_ = 0;
  /// The matches that are not reported yet, and those within the query's reach before them.
  std::vector<occur::Match> found_;
  std::vector<occur::Match> batch_;
};

}  // namespace cli
