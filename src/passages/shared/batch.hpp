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
#include <unordered_map>
#include <vector>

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
  [[nodiscard]] std::uint64_t offset_of(std::size_t byte) const {
    std::size_t place = 0;
    return map.piece_at(begin + byte, place).original.begin;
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
  /// Where a Comparison has put it.
  std::uint32_t position = 0;
};

/// Some bytes of a folded document, of which the first `owned` are its own starts.
struct Sighting {
  Range bytes;
  std::uint64_t owned;
};

class Batch {
 public:
  explicit Batch(bool keeps_holders) : keeps_holders_(keeps_holders) {}

  /// `map` leads from the window to the source.
  void add(const SourcePointer& source, const Window& window, const OffsetMap& map,
           Sighting sighting);

  /// About the bytes that it takes.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::deque<Excerpt>& excerpts() { return excerpts_; }
  /// An excerpt with this text, or null.
  [[nodiscard]] const Excerpt* find(std::string_view text) const;

 private:
  bool keeps_holders_;
  std::deque<Excerpt> excerpts_;
  std::unordered_map<std::string_view, Excerpt*> by_text_;
  std::size_t size_ = 0;
};

}  // namespace occur::passages
