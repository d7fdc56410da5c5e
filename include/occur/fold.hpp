// Matching text as people read it. docs/folding.md says what is equal, and what is not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <occur/export.hpp>
#include <string_view>

namespace occur {

/// The differences that a search passes over, joined with `|`. Under any of them, canonically
/// equivalent texts are equal, and a match is made of whole characters with their marks.
enum class Fold : std::uint8_t {
  none = 0,
  /// Full case folding: Straße is STRASSE.
  letter_case = 1,
  /// José is Jose.
  accents = 2,
  /// Compatibility forms, quotes and dashes. Invisible characters are passed over.
  forms = 4,
  /// Any run of white space is one space.
  space = 8,
  all = 15,
};

constexpr Fold operator|(Fold a, Fold b) {
  return static_cast<Fold>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr Fold& operator|=(Fold& a, Fold b) { return a = a | b; }

/// Whether `fold` has all of `part`.
constexpr bool includes(Fold fold, Fold part) { return (fold | part) == fold; }

/// The most bytes that a match can have. `longest_pattern` is the size of the longest pattern, as
/// given or folded, whichever is more. Without a bound, one run of spaces could make a stream hold
/// any amount of text.
constexpr std::size_t longest_folded_match(std::size_t longest_pattern) {
  return 4 * longest_pattern + 4096;
}

/// Reads a list such as "case,accents". The other names are forms, space and all. Throws
/// std::invalid_argument for an unknown name.
[[nodiscard]] OCCUR_EXPORT Fold fold_named(std::string_view names);

}  // namespace occur
