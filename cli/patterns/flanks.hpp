// A Searcher whose matches include a motif's flanks: the runs of N that its literals leave out.
#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "patterns/query.hpp"

namespace cli {

/// Its calls are those of occur::Searcher. Without flanks it only passes them on.
class FlankedSearcher {
 public:
  /// It borrows both.
  FlankedSearcher(const Query& query, occur::Searcher& searcher)
      : query_(query), searcher_(searcher) {}

  void start(const occur::Window& window, occur::Cursor from, std::uint64_t to);
  std::span<const occur::Match> next() {
    return has_flanks() ? next_with_flanks() : searcher_.next();
  }
  [[nodiscard]] occur::Cursor cursor() const {
    return has_flanks() ? occur::Cursor{from_} : searcher_.cursor();
  }
  occur::Cursor guess(const occur::Window& window, std::uint64_t start) {
    return has_flanks() ? occur::Cursor{start} : searcher_.guess(window, start);
  }

  occur::Searcher& plain() {
    assert(!has_flanks());
    return searcher_;
  }

 private:
  [[nodiscard]] bool has_flanks() const { return query_.spellings.flanks() > 0; }
  std::span<const occur::Match> next_with_flanks();
  void gather(std::uint64_t to);
  void drop_overlaps();

  const Query& query_;
  occur::Searcher& searcher_;

  occur::Window window_;
  std::uint64_t from_ = 0;
  std::uint64_t to_ = 0;
  std::vector<occur::Match> batch_;
};

}  // namespace cli
