// Makes the result types of occur/_results.py. That runs no Python code, which would be slow.
#pragma once

#include "finder.hpp"

namespace core {

/// Looks up those Python classes. It is called once, when the module is imported.
void import_results();

nb::object match_object(const occur::Match& match);

/// Returns a MatchList, a RowMatchList, a PassageList or a PlaceList.
nb::object table_of(std::span<const occur::Match> matches);
nb::object table_of(std::span<const occur::RowMatch> matches);
nb::object table_of(std::span<const occur::Passage> passages);
nb::object table_of(std::span<const occur::Index::Place> places);

/// Turns byte offsets in the UTF-8 of a str into character offsets. The offsets must not fall, so
/// each byte is counted only once.
class CharacterCounter {
 public:
  /// Returns the number of characters before the byte `end`. `text` is the part of the UTF-8 that
  /// starts at the byte `offset`, which must not lie past counted().
  std::uint64_t before(std::uint64_t end, std::string_view text, std::uint64_t offset = 0) {
    if (end > counted_) {
      characters_ += occur::utf8::characters_in(text.substr(
          static_cast<std::size_t>(counted_ - offset), static_cast<std::size_t>(end - counted_)));
      counted_ = end;
    }
    return characters_;
  }

  /// How many bytes have been counted.
  [[nodiscard]] std::uint64_t counted() const { return counted_; }

 private:
  std::uint64_t counted_ = 0;
  std::uint64_t characters_ = 0;
};

/// Turns the byte offsets of a str's matches into character offsets. The matches must come in the
/// order of their starts.
class CharacterOffsets {
 public:
  explicit CharacterOffsets(const Finder& finder) : lengths_(finder.pattern_characters) {}

  /// `text` and `offset` are those of CharacterCounter::before.
  void convert(auto& match, std::string_view text, std::uint64_t offset = 0) {
    match.start = starts.before(match.start, text, offset);
    match.end = lengths_.empty() ? folded_end(match.end, text, offset)
                                 : match.start + lengths_[match.pattern];
  }

  CharacterCounter starts;

 private:
  /// Under a fold, the pattern does not tell a match's length, so its characters are counted. The
  /// count goes on from the furthest end so far if it can. Otherwise long matches that overlap
  /// would each be read in full.
  std::uint64_t folded_end(std::uint64_t end, std::string_view text, std::uint64_t offset) {
    if (end < ends_.counted()) return CharacterCounter(starts).before(end, text, offset);
    if (ends_.counted() < starts.counted()) ends_ = starts;
    return ends_.before(end, text, offset);
  }

  std::span<const std::uint64_t> lengths_;
  CharacterCounter ends_;
};

/// Appends all the matches that a searcher has left.
inline void take_matches(occur::Searcher& searcher, std::vector<occur::Match>& matches) {
  for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next())
    matches.insert(matches.end(), batch.begin(), batch.end());
}

}  // namespace core
