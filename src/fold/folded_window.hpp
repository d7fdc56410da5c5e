// A window of a text, folded as far as a search has come. It tests the hits of that search against
// the original text, and maps them back to original offsets.
#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <occur/rows.hpp>
#include <occur/searcher.hpp>

#include "fold/folded_text.hpp"

namespace occur::fold {

/// What a Finder with a fold takes as a match.
struct MatchRule {
  /// `longest_pattern` is in bytes, as it was given or folded, whichever is longer.
  MatchRule(Options options, std::size_t longest_pattern)
      : alphabet(Alphabet::of(options)),
        whole_words(options.whole_words),
        longest_match(longest_folded_match(longest_pattern)) {}

  /// The bytes that decide a match lie within this distance of its start. The 8 is for a character
  /// beyond the gap, and one that a window's edge has cut.
  [[nodiscard]] std::size_t margin() const { return longest_match + longest_gap + 8; }

  const Alphabet& alphabet;
  bool whole_words;
  std::size_t longest_match;
};

/// A FoldedWindow borrows its rule.
class FoldedWindow {
 public:
  explicit FoldedWindow(const MatchRule& rule)
      : rule_(rule), text_(rule.alphabet, rule.longest_match) {}

  /// Sets the window, in which only the matches from the cursor `from` on will be accepted. If
  /// `rows` is given, the window holds their joined bytes, and they are borrowed. What was folded
  /// so far is kept.
  void take(const Window& window, const Rows* rows, Cursor from);
  /// Forgets what was folded, and turns to the matches that start in this range.
  void restart(Range starts);
  /// Goes on from what was folded, in a later window of the same text.
  void go_on(Range starts) { starts_ = starts; }

  /// Folds at least the clusters that begin before `goal`, as far as a match could reach.
  void fold_until(std::uint64_t goal);
  [[nodiscard]] bool is_all_folded() const { return text_.position() >= limit(); }
  /// Whether all is folded, and the matches at its end depend on what comes next.
  [[nodiscard]] bool is_paused() const;
  /// Whether the last bytes of folded() are the start of a cluster that may still grow.
  [[nodiscard]] bool ends_in_open_cluster() const { return folded().end() > text_.end(); }
  void drop_before(std::uint64_t folded_offset) { text_.drop_before(folded_offset); }

  [[nodiscard]] Range starts() const { return starts_; }
  [[nodiscard]] std::uint64_t position() const { return text_.position(); }
  [[nodiscard]] Window folded() const { return text_.window(); }

  // The tests of a hit. Their positions count from the first byte of folded().

  [[nodiscard]] bool may_start(std::size_t at) const;
  /// For a match that passed may_start().
  [[nodiscard]] bool accepts(const Match& match) const;
  /// Whether further text could still change the matches at a start.
  [[nodiscard]] bool may_grow(std::size_t at) const;

  // The way back, from offsets in the folded text.

  [[nodiscard]] Match original_of(const Match& match) const;
  /// The original offset of the first start that is still open, when the search of a paused window
  /// has stopped at the folded offset `start`.
  [[nodiscard]] std::uint64_t original_of_cursor(std::uint64_t start) const;

  /// Whether some characters of the original that fold to a key are a match. The caller ensures
  /// that the first of them is not a mark, and that the character after them does not fold to
  /// nothing.
  [[nodiscard]] bool is_match(Range spelling) const;

 private:
  [[nodiscard]] std::uint64_t limit() const;
  /// The row that holds an offset, or else the window.
  [[nodiscard]] Window part_at(std::uint64_t offset, std::size_t& row) const {
    return rows_ == nullptr ? window_ : row_at(offset, row);
  }
  [[nodiscard]] Window row_at(std::uint64_t offset, std::size_t& row) const;
  Window rows_from(std::uint64_t offset, std::uint64_t goal);
  [[nodiscard]] bool passes_start(std::uint64_t start) const;
  [[nodiscard]] bool passes_end(Range match) const;

  const MatchRule& rule_;
  Window window_;  // without a character that a pause has cut
  std::uint64_t true_end_ = 0;
  const Rows* rows_ = nullptr;
  Cursor from_;
  Range starts_{};
  FoldedText text_;

  // Where the last lookups ended. They only save time.
  std::size_t folding_row_ = 0;
  mutable std::size_t tested_row_ = 0;
  mutable std::size_t tested_hint_ = 0;
  mutable std::size_t reported_hint_ = 0;
};

}  // namespace occur::fold
