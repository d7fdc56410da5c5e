// Finds the maximal matches of a text in an index: the ranges of N bytes or more that occur, and
// lie in no longer one that does. It only ever asks whether a range occurs, so many walks can go in
// lockstep, over any number of shards.
//
//     text      a quick brown fox           N = 8, and the index has "the quick brown dog"
//     back            k br                  half a window occurs, so it goes back from that end
//                 quick br                  to the earliest start,
//     forth       quick brown_              and from that start to the last end
//
// A range that does not occur rules out every window that holds it. So where little is shared, one
// question passes over half a window.
#pragma once

#include <algorithm>
#include <cassert>
#include <occur/searcher.hpp>
#include <optional>
#include <string_view>

#include "index/format.hpp"

namespace occur::passages {

class IndexWalk {
 public:
  /// The walk finds at least the matches whose first min_length bytes start in `starts`. No match
  /// reaches outside `row`.
  IndexWalk(std::string_view text, Range row, Range starts, std::size_t min_length)
      : text_(text),
        row_(row),
        last_end_(std::min(row.end, starts.end - 1 + min_length)),
        min_length_(min_length) {
    go_back(starts.begin + min_length, row.begin);
  }

  [[nodiscard]] bool is_done() const { return goes_back_ && anchor_ > last_end_; }

  /// The bytes that the caller should look up next. The length of a match is found by galloping,
  /// and then by bisection.
  [[nodiscard]] std::string_view question() const {
    const std::uint64_t length = known_ + std::min(step_, (most_ - known_ + 1) / 2);
    return text_.substr(goes_back_ ? anchor_ - length : anchor_, length);
  }

  /// Takes the answer to question(): any one occurrence, or nothing. Returns a maximal match if the
  /// answer completes one.
  std::optional<Range> take(std::optional<Window> occurrence) {
    assert(!is_done() && known_ < most_);
    const std::uint64_t length = question().size();
    if (occurrence) {
      step_ = known_ == 0 ? 1 : 2 * step_;
      known_ = length;
      extend_along(occurrence->bytes, occurrence->offset);
    } else if (length <= min_length_) {
      go_back(anchor_ - length + 1 + min_length_, anchor_ - length + 1);
    } else {
      most_ = length - 1;
    }
    if (goes_back_ && known_ == most_) go_forth();
    if (known_ < most_) return std::nullopt;
    const Range match{anchor_, anchor_ + known_};
    go_back(match.end + 1, match.begin + 1);
    return match;
  }

 private:
  void go_back(std::uint64_t end, std::uint64_t earliest) {
    goes_back_ = true;
    anchor_ = end;
    known_ = 0;
    most_ = end - earliest;
    step_ = (min_length_ + 1) / 2;
  }

  void go_forth() {
    goes_back_ = false;
    anchor_ -= known_;
    most_ = row_.end - anchor_;
    step_ = 1;
  }

  /// Extends known_ as far as this occurrence agrees with the text. That is usually as far as any
  /// occurrence does, and comparing bytes is cheaper than another lookup.
  void extend_along(std::string_view indexed, std::uint64_t start) {
    const auto is_same = [&](std::uint64_t own, std::uint64_t other) {
      return other < indexed.size() && text_[own] == indexed[other] &&
             text_[own] != index::separator;
    };
    const std::uint64_t end = start + known_;
    while (known_ < most_ && (goes_back_ ? is_same(anchor_ - known_ - 1, end - known_ - 1)
                                         : is_same(anchor_ + known_, start + known_)))
      ++known_;
  }

  std::string_view text_;
  Range row_;
  std::uint64_t last_end_;
  std::uint64_t min_length_;

  // Counted from anchor_, backwards or forwards, `known_` bytes are known to occur, and at most
  // `most_` can.
  bool goes_back_ = true;
  std::uint64_t anchor_ = 0;
  std::uint64_t known_ = 0;
  std::uint64_t most_ = 0;
  std::uint64_t step_ = 0;
};

}  // namespace occur::passages
