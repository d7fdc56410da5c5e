// Searches a block document by document, so that no match and no word test reaches across two.
//
// The first and the last document may go on beyond the block, so each gets a window of its own. The
// documents between those two are whole. If they are short, one search of them all, as occur::Rows,
// first tells which have a match.
#pragma once

#include <span>
#include <vector>

#include "input/block.hpp"
#include "patterns/checked_searcher.hpp"
#include "patterns/unescaped_search.hpp"

namespace cli {

/// start(), next(), count(), tally(), cursor() and guess() have the contracts of occur::Searcher's.
class Matcher {
 public:
  /// It borrows its arguments. The searcher must belong to the query's finder.
  Matcher(const Query& query, occur::Searcher& searcher, const Block& block)
      : query_(query), searcher_(query, searcher), block_(block) {}

  void start(occur::Cursor from, std::uint64_t to);
  /// The matches of one call lie in one document.
  std::span<const occur::Match> next();
  std::uint64_t count();
  std::uint64_t tally();
  [[nodiscard]] occur::Cursor cursor() const { return searcher_.cursor(); }
  /// The cursor that start() was given.
  [[nodiscard]] occur::Cursor origin() const { return origin_; }
  occur::Cursor guess(std::uint64_t start);

  /// Whether tally() may be called. The library's tallies are right only if its matches need no
  /// further checks, and all of them count.
  [[nodiscard]] bool can_tally() const { return is_plain() && query_.mode == occur::Mode::all; }
  /// The number, in the block, of the document that holds the latest matches.
  [[nodiscard]] std::size_t document() const { return document_; }
  [[nodiscard]] Spelling spelling_of(const occur::Match& match) const {
    return query_.spellings.of(match.pattern);
  }

 private:
  /// Whether the matches are just those that the finder gives for each document.
  [[nodiscard]] bool is_plain() const;
  [[nodiscard]] bool is_read_twice(std::size_t document) const;
  /// Returns the documents between the current one and the last, if they are short on average.
  [[nodiscard]] std::optional<occur::Rows> short_rows() const;
  void open(std::size_t document, occur::Cursor from);
  /// Turns to the next document that may hold a match. False if there is none.
  bool open_next();

  const Query& query_;
  CheckedSearcher searcher_;
  const Block& block_;
  std::optional<UnescapedSearch> unescaped_search_;

  occur::Cursor origin_;
  std::uint64_t to_ = 0;
  std::size_t document_ = 0;
  bool reads_twice_ = false;
  std::size_t last_ = 0;
  /// For each of the short documents before the last, whether it has a match. It is filled on first
  /// use, and is empty if the documents are long.
  std::optional<std::vector<std::uint8_t>> marks_;
};

}  // namespace cli
