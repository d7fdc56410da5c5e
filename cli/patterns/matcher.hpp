// A Searcher whose matches include a motif's flanks: the runs of N that its literals leave out.
#pragma once

#include <occur/finder.hpp>
#include <span>
#include <vector>

#include "patterns/spellings.hpp"

namespace cli {

/// Its calls are those of occur::Searcher. Without flanks it only passes them on. With flanks, the
/// Finder is in Mode::all, and windows need Spellings::flanks() bytes of context.
class Matcher {
 public:
  /// It borrows all three.
  Matcher(occur::Searcher& searcher, const occur::Cutting& cutting, const Spellings& spellings,
          occur::Mode mode)
      : searcher_(searcher), cutting_(cutting), spellings_(spellings), mode_(mode) {}

  void start(const occur::Window& window, occur::Cursor from, std::uint64_t to);
  std::span<const occur::Match> next() {
    return has_flanks() ? next_with_flanks() : searcher_.next();
  }
  std::uint64_t count();
  [[nodiscard]] occur::Cursor cursor() const {
    return has_flanks() ? occur::Cursor{from_} : searcher_.cursor();
  }
  occur::Cursor guess(const occur::Window& window, std::uint64_t start) {
    return has_flanks() ? occur::Cursor{start} : searcher_.guess(window, start);
  }

  [[nodiscard]] Spellings::Form form_of(const occur::Match& match) const {
    return spellings_.form_of(match.pattern);
  }

  /// Whether the searcher's own tallies would be right.
  [[nodiscard]] bool can_tally() const { return !has_flanks() && mode_ == occur::Mode::all; }
  std::uint64_t tally() { return searcher_.tally(); }

 private:
  [[nodiscard]] bool has_flanks() const { return spellings_.flanks() > 0; }
  std::span<const occur::Match> next_with_flanks();
  void gather(std::uint64_t to);
  void drop_overlaps();

  occur::Searcher& searcher_;
  const occur::Cutting& cutting_;
  const Spellings& spellings_;
  occur::Mode mode_;

  occur::Window window_;
  std::uint64_t from_ = 0;
  std::uint64_t to_ = 0;
  std::vector<occur::Match> batch_;
};

}  // namespace cli
