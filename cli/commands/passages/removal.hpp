// Reads an input a second time, and writes it in its own form without its repeated ranges.
#pragma once

#include <occur/passages.hpp>

#include "commands/documents.hpp"
#include "rewrite/exact.hpp"
#include "run/draft.hpp"
#include "run/runner.hpp"

namespace cli {

struct RangeTotals {
  void add(const occur::RepeatedRange& range) {
    ++ranges;
    bytes += range.end - range.start;
  }

  std::uint64_t ranges = 0;
  std::uint64_t bytes = 0;
  bool has_failed = false;
};

/// Most keys and values of JSON records are shorter than a window, and so cannot repeat one. Both
/// readings of the inputs skip them, so that the documents get the same numbers.
inline bool is_too_short(const Block& block, const DocumentPiece& piece, std::size_t min_length) {
  return block.records != nullptr && piece.text.size() < min_length;
}

class Removal {
 public:
  /// The input could not be read, or written back exactly. The user has been told why.
  struct Failed {};

  /// It borrows `repeated` and the decoding.
  Removal(occur::RepeatedPassages& repeated, const Decoding& decoding, std::size_t min_length)
      : repeated_(repeated), decoding_(decoding), min_length_(min_length), next_(repeated.next()) {}

  /// Goes on to the input with these documents, and returns whether it has any range.
  bool turn_to(occur::Range documents);
  void run(const std::string& path, const OnBytes& sink);

  /// Returns the totals of the ranges that were removed.
  [[nodiscard]] RangeTotals totals() const { return totals_; }

 private:
  void cut_text(const Input& input, const Block& block, Draft& draft);
  void cut_values(const Input& input, const Block& block, Draft& draft);

  occur::RepeatedPassages& repeated_;
  const Decoding& decoding_;
  std::size_t min_length_;
  std::optional<occur::RepeatedRange> next_;
  std::uint64_t document_ = 0;
  RangeTotals totals_;
};

}  // namespace cli
