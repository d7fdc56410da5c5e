// What definition.hpp says of each character under one fold, worked out once and then looked up.
#pragma once

#include <array>
#include <cstdint>
#include <occur/match.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "common/utf8.hpp"
#include "fold/character_set.hpp"
#include "fork_safe.hpp"

namespace occur::fold {

/// The ways in which a character can belong to the cluster before it. They are bits.
namespace link {
inline constexpr std::uint8_t mark = 1;
inline constexpr std::uint8_t white_space = 2;
inline constexpr std::uint8_t hangul_vowel = 4;
inline constexpr std::uint8_t hangul_tail = 8;
/// A mark that folds to nothing, such as a variation selector.
inline constexpr std::uint8_t silent_mark = 16;
/// Any other character that folds to nothing, such as the soft hyphen under Fold::forms.
inline constexpr std::uint8_t passed_over = 32;
inline constexpr std::uint8_t gap = silent_mark | passed_over;
}  // namespace link

/// In folded text, this byte comes before each byte that is not UTF-8. Otherwise two such bytes
/// could become neighbours when a character between them is dropped, and read as one character.
inline constexpr char stray_prefix = '\xff';

/// A character, or a byte that is not UTF-8. It is small enough to be copied as one vector.
struct Glyph {
  [[nodiscard]] std::string_view folded() const { return {bytes.data(), size}; }
  [[nodiscard]] bool is_gap() const { return (joins_as & link::gap) != 0; }

  /// What the character folds to when it stands alone. If it is irregular, only the first character
  /// of that is kept.
  std::array<char, 11> bytes;
  std::uint8_t size;
  /// Bits from `link`. A character continues a cluster if its `joins_as` is among the bits that the
  /// cluster's last character `takes`.
  std::uint8_t joins_as;
  std::uint8_t takes;
  /// The combining class of the last character of its decomposition.
  std::uint8_t combining_class;
  /// The character folds to one of its own size, so an OffsetMap need not note it.
  bool keeps_size : 1;
  /// A cluster with this character must be folded the slow way, by definition.hpp.
  bool is_irregular : 1;
  bool is_accent : 1;
  bool takes_accents : 1;
  bool is_word : 1;
  bool is_unspaced : 1;
};
static_assert(sizeof(Glyph) == 16);

/// The glyphs of all characters under one fold. Threads may share an Alphabet.
class Alphabet {
 public:
  /// Returns the alphabet of a fold, which is made on first use and lives as long as the process.
  /// The options must have a fold; `ignore_case` adds Fold::letter_case to it.
  static const Alphabet& of(Options options);
  explicit Alphabet(Fold fold);

  [[nodiscard]] Fold fold() const { return fold_; }

  struct KeptGlyph {
    const Glyph* glyph;
    std::size_t size;  // in the text
  };
  /// Looks up a text's first character. The glyph is null if the character lies beyond the tables.
  [[nodiscard, gnu::always_inline]] KeptGlyph look_up(std::string_view text) const {
    const auto [code, size] = utf8::first_character(text);
    if (code < page_size) return {&first_page_[code], size};
    if (code == utf8::stray) return {&strays_[text[0] & 0x7f], size};
    if (code >= most_kept) return {nullptr, size};
    const char32_t first = code / page_size * page_size;
    const GlyphPage& page =
        pages_[code / page_size].get([this, first] { return page_from(first); });
    return {&page[code - first], size};
  }

  /// A filter for the common two-byte letters that fold to themselves. No other pair passes it.
  [[nodiscard]] const PairFilter& unchanged_pairs() const { return unchanged_pairs_; }

  struct Reading {
    Glyph glyph;
    std::size_t size;
  };
  /// As look_up(), but it computes the glyph of a character beyond the tables.
  [[nodiscard]] Reading read(std::string_view text) const {
    const auto [glyph, size] = look_up(text);
    return {glyph != nullptr ? *glyph : glyph_of(utf8::first_character(text).code), size};
  }

  /// A character that the fold may change, and what it folds to when it stands alone.
  struct Respelling {
    std::string character;
    std::string folded;
    bool may_vanish;
    bool is_mark;
  };
  /// All respellings in byte order, except those of white space and Hangul syllables.
  [[nodiscard]] const std::vector<Respelling>& respellings() const;
  /// The respelling of a text that is a single character, or null if there is none.
  [[nodiscard]] const Respelling* respelling_of(std::string_view text) const;

 private:
  /// The first page has the characters of one and two bytes.
  static constexpr char32_t page_size = 0x800;
  static constexpr char32_t most_kept = 0x20000;
  using GlyphPage = std::array<Glyph, page_size>;

  [[nodiscard]] GlyphPage page_from(char32_t first) const;
  [[nodiscard]] Glyph glyph_of(char32_t code) const;

  Fold fold_;
  GlyphPage first_page_;
  std::array<Glyph, 128> strays_{};
  PairFilter unchanged_pairs_;
  std::array<detail::Lazy<GlyphPage>, most_kept / page_size> pages_;
  detail::Lazy<std::vector<Respelling>> respellings_;
};

}  // namespace occur::fold
