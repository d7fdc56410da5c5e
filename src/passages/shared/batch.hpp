// Excerpts of the corpus that wait to be compared. Equal ones are kept once, so boilerplate costs
// little more than its first copy.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <occur/offset_map.hpp>
#include <occur/passages.hpp>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "passages/first_copies.hpp"

namespace occur::passages {

using SourcePointer = std::shared_ptr<const Source>;

/// A place in the corpus.
struct Location {
  SourcePointer source;
  std::uint64_t offset = 0;

  friend bool operator<(const Location& a, const Location& b) {
    return std::tie(a.source->number, a.source->part, a.offset) <
           std::tie(b.source->number, b.source->part, b.offset);
  }
};

struct Excerpt {
  /// Maps a byte of `text` to the original offset of its character or cluster, in the document of
  /// the excerpt's first copy.
  [[nodiscard]] std::uint64_t offset_of(std::uint64_t byte) const {
    std::size_t hint = 0;
    return map.piece_at(begin + byte, hint).original.begin;
  }

  std::string text;
  /// Only occurrences that start in the first `owned` bytes count. The next excerpt has the others.
  std::size_t owned = 0;
  /// The sum of the weights of the documents of all copies.
  std::int64_t weight = 0;
  Location first;
  /// Where the first copy begins in its folded document, and the map back to the original.
  std::uint64_t begin = 0;
  OffsetMap map;
  /// The documents of all copies, if sources are listed.
  std::vector<SourcePointer> holders;
  /// The excerpt's number among the parts of a BatchComparison, and its position in their joined
  /// text.
  std::uint32_t part = 0;
  std::uint32_t position = 0;
};

/// One copy of an excerpt, as a range of a folded document. See Excerpt for `owned`.
struct Sighting {
  Range bytes;
  std::uint64_t owned;
};

class ExcerptBatch {
 public:
  ExcerptBatch(std::size_t capacity, bool keeps_holders)
      : capacity_(capacity), keeps_holders_(keeps_holders) {}

  /// Adds one copy of an excerpt. `map` leads from the window back to the original document.
  void add(const SourcePointer& source, const Window& window, const OffsetMap& map,
           Sighting sighting);

  [[nodiscard]] bool is_empty() const { return excerpts_.empty(); }
  /// Whether the batch takes about `capacity` bytes. Nothing may be added to a full batch.
  [[nodiscard]] bool is_full() const { return size_ >= capacity_; }
  [[nodiscard]] std::size_t text_size() const { return text_size_; }
  [[nodiscard]] std::deque<Excerpt>& excerpts() { return excerpts_; }
  /// An excerpt with this text, or null.
  [[nodiscard]] const Excerpt* find(std::string_view text) const;

 private:
  std::size_t capacity_;
  bool keeps_holders_;
  std::deque<Excerpt> excerpts_;
  FirstCopies by_text_;  // finds an excerpt's number, counted from 1
  std::size_t size_ = 0;
  std::size_t text_size_ = 0;
};

}  // namespace occur::passages
