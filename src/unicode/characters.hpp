// What the Unicode Character Database says of one character.
#pragma once

#include <cstdint>
#include <string>

namespace occur::unicode {

/// The major version of the database.
inline constexpr std::uint32_t version = 15;

/// scripts/unicode_tables.py has the same bits.
enum class Trait : std::uint8_t {
  mark = 1,
  letter = 2,
  control = 4,
  white_space = 8,
  variation_selector = 16,
  default_ignorable = 32,
  /// Of Han, kana, Thai, Lao, Khmer or Myanmar, which put no spaces between words.
  unspaced = 64,
};

struct Traits {
  [[nodiscard]] bool has(Trait trait) const { return (bits & static_cast<unsigned>(trait)) != 0; }

  std::uint8_t bits;
  /// Adjacent marks are sorted by it, unless it is 0.
  std::uint8_t combining_class;
};

Traits traits_of(char32_t code);

/// Appends the canonical decomposition, or the compatibility one. Marks stay in their order.
void decompose(char32_t code, bool is_compatible, std::u32string& out);

/// Unicode's canonical ordering: a stable sort of each run of marks by their combining classes.
void order_marks(std::u32string& codes);

/// The one character that NFC writes for two, or 0.
char32_t composite_of(char32_t first, char32_t second);

/// Appends the full case folding, as UTF-8.
void fold_fully(char32_t code, std::string& out);

/// The default-ignorable characters, and those that decompose() or fold_fully() changes, except
/// Hangul syllables. Some are listed twice.
std::u32string changeable_characters();

/// Hangul syllables are composed by arithmetic, of a lead, a vowel and perhaps a tail.
namespace hangul {

inline constexpr char32_t first_syllable = 0xac00;
inline constexpr char32_t first_lead = 0x1100;
inline constexpr char32_t first_vowel = 0x1161;
inline constexpr char32_t no_tail = 0x11a7;
inline constexpr char32_t leads = 19;
inline constexpr char32_t vowels = 21;
inline constexpr char32_t tails = 28;  // with none as the first

constexpr bool is_syllable(char32_t code) {
  return code >= first_syllable && code < first_syllable + leads * vowels * tails;
}
constexpr bool is_lead(char32_t code) {
  return (code >= 0x1100 && code <= 0x115f) || (code >= 0xa960 && code <= 0xa97c);
}
constexpr bool is_vowel(char32_t code) {
  return (code >= 0x1160 && code <= 0x11a7) || (code >= 0xd7b0 && code <= 0xd7c6);
}
constexpr bool is_tail(char32_t code) {
  return (code >= 0x11a8 && code <= 0x11ff) || (code >= 0xd7cb && code <= 0xd7fb);
}
constexpr bool ends_in_vowel(char32_t code) {
  return is_vowel(code) || (is_syllable(code) && (code - first_syllable) % tails == 0);
}

}  // namespace hangul
}  // namespace occur::unicode
