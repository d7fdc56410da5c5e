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
  /// The offset in its first copy's document of the character or cluster that holds a byte.
  [[nodiscard]] std::uint64_t offset_of(std::uint64_t byte) const {
    std::size_t hint = 0;
    return map.piece_at(begin + byte, hint).original.begin;
  }

  std::string text;
  /// The occurrences that start past so many bytes belong to the next excerpt.
  std::size_t owned = 0;
  /// The sum over its copies.
  std::int64_t weight = 0;
  Location first;
  /// Where the first copy begins in its folded document, and the way back from there.
  std::uint64_t begin = 0;
  OffsetMap map;
  /// The documents of all copies, if sources are listed.
  std::vector<SourcePointer> holders;
  /// Where a BatchComparison has put it.
  std::uint32_t part = 0;
  std::uint32_t position = 0;
};

/// Some bytes of a folded document, of which the first `owned` are its own starts.
struct Sighting {
  Range bytes;
  std::uint64_t owned;
};

class ExcerptBatch {
 public:
  ExcerptBatch(std::size_t capacity, bool keeps_holders)
      : capacity_(capacity), keeps_holders_(keeps_holders) {}

  /// `map` leads from the window to the source.
  void add(const SourcePointer& source, const Window& window, const OffsetMap& map,
           Sighting sighting);

  [[nodiscard]] bool is_empty() const { return excerpts_.empty(); }
  /// Whether it takes about `capacity` bytes. Nothing may be added then.
  [[nodiscard]] bool is_full() const { return size_ >= capacity_; }
  [[nodiscard]] std::size_t text_size() const { return text_size_; }
  [[nodiscard]] std::deque<Excerpt>& excerpts() { return excerpts_; }
  /// An excerpt with this text, or null.
  [[nodiscard]] const Excerpt* find(std::string_view text) const;

 private:
  std::size_t capacity_;
  bool keeps_holders_;
  std::deque<Excerpt> excerpts_;
  FirstCopies by_text_;  // of the excerpts' numbers, from 1
  std::size_t size_ = 0;
  std::size_t text_size_ = 0;
};

}  // namespace occur::passages
