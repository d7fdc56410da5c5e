// What a match is.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <occur/export.hpp>
#include <occur/fold.hpp>
#include <occur/text.hpp>
#include <string>

namespace occur {

enum class Mode : std::uint8_t {
  /// Every occurrence: by start, then shorter first, then by pattern number.
  all,
  /// No overlaps: the earliest start wins, then the longest, then the lowest number.
  leftmost_longest,
  /// No overlaps: the earliest start wins, then the lowest number.
  leftmost_first,
};

struct Options {
  Mode mode = Mode::all;
  /// Simple case folding of Unicode 15.0, between letters whose UTF-8 forms are equally long, so a
  /// match is as long as its pattern. `ς`, `σ` and `Σ` are equal, but `ß` is not `ss`. Bytes that
  /// are not UTF-8 equal only themselves.
  bool ignore_case = false;
  /// Neither neighbour of a match is a Unicode letter, mark, decimal digit or `_`. Variation
  /// selectors and U+20E3, which end emoji, do not count as marks, and bytes that are not UTF-8
  /// count as none of these. The test comes before a leftmost mode chooses.
  bool whole_words = false;
  /// With a fold, a match may be longer or shorter than its pattern, and `ignore_case` adds
  /// Fold::letter_case.
  Fold fold = Fold::none;
};

/// The bytes [start, end) of the text are the pattern with the number `pattern`.
struct Match {
  std::uint64_t start;
  std::uint64_t end;
  std::size_t pattern;

  friend constexpr auto operator<=>(const Match&, const Match&) = default;
};

/// Two texts are equal under Options::ignore_case if this makes them equal. It keeps their length.
[[nodiscard]] OCCUR_EXPORT std::string fold_case(Text text);

/// Two texts are equal under `options.ignore_case` and `options.fold` if this makes them equal. The
/// result is a key to compare, not a text to show, and may change with the version of Unicode.
[[nodiscard]] OCCUR_EXPORT std::string folded(Text text, Options options);

/// The most bytes that the patterns of one Finder may have together.
inline constexpr std::size_t max_pattern_bytes = std::size_t{1} << 30;

}  // namespace occur
