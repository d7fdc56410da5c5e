// Matches in the forms of occur/_results.py, made without running any Python code.
#pragma once

#include <tuple>
#include <utility>

#include "finder.hpp"

namespace core {

/// Looks up the classes, once.
void import_results();

nb::object match_object(const occur::Match& match);

/// A MatchList of occur::Match, or a RowMatchList of occur::RowMatch.
nb::object table_of(std::span<const occur::Match> matches);
nb::object table_of(std::span<const occur::RowMatch> matches);

/// Turns the byte offsets of a str's matches into characters. They must come in order, so that it
/// passes over each byte once.
class CharacterOffsets {
 public:
  explicit CharacterOffsets(const Finder& finder) : finder_(&finder) {}

  /// `text` starts at `offset`, which is not past counted().
  void convert(auto& match, std::string_view text, std::uint64_t offset = 0) {
    count_to(match.start, text, offset);
    match.start = characters_;
    match.end = finder_->characters.empty() ? characters_before(match.end, text, offset)
                                            : characters_ + finder_->characters[match.pattern];
  }

  void count_to(std::uint64_t end, std::string_view text, std::uint64_t offset) {
    if (end <= counted_) return;
    characters_ += characters_within({counted_, end}, text, offset);
    counted_ = end;
  }

  /// How many bytes it has passed.
  [[nodiscard]] std::uint64_t counted() const { return counted_; }

 private:
  static std::uint64_t characters_within(occur::Range bytes, std::string_view text,
                                         std::uint64_t offset) {
    return occur::utf8::characters_in(
        text.substr(static_cast<std::size_t>(bytes.begin - offset),
                    static_cast<std::size_t>(bytes.end - bytes.begin)));
  }

  /// For the end of a match under a fold. It counts on from the furthest end so far where it can,
  /// so that a long match which overlaps the one before is not read again.
  std::uint64_t characters_before(std::uint64_t end, std::string_view text, std::uint64_t offset) {
    if (end < furthest_) return characters_ + characters_within({counted_, end}, text, offset);
    if (furthest_ < counted_)
      std::tie(furthest_, furthest_characters_) = std::tie(counted_, characters_);
    return furthest_characters_ +=
           characters_within({std::exchange(furthest_, end), end}, text, offset);
  }

  const Finder* finder_;
  std::uint64_t counted_ = 0;
  std::uint64_t characters_ = 0;
  std::uint64_t furthest_ = 0;
  std::uint64_t furthest_characters_ = 0;
};

/// Appends all the matches that a searcher has left.
inline void take_matches(occur::Searcher& searcher, std::vector<occur::Match>& matches) {
  for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next())
    matches.insert(matches.end(), batch.begin(), batch.end());
}

}  // namespace core
