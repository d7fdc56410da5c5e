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

/// In folded text, this byte comes before each byte that is not UTF-8. Two of those could otherwise
/// meet across a gap, and read as a character.
inline constexpr char stray_prefix = '\xff';

/// A character, or a byte that is not UTF-8. It is small enough to be copied as one vector.
struct Glyph {
  [[nodiscard]] std::string_view folded() const { return {bytes.data(), size}; }
  [[nodiscard]] bool is_gap() const { return (joins_as & link::gap) != 0; }

  /// What it folds to when it stands alone. Of an irregular one, only the first character.
  std::array<char, 11> bytes;
  std::uint8_t size;
  /// It continues a cluster if the last character there `takes` it.
  std::uint8_t joins_as;
  std::uint8_t takes;
  /// That of its last part.
  std::uint8_t combining_class;
  /// It folds to one character of its own size, so an OffsetMap need not note it.
  bool keeps_size : 1;
  /// A cluster that has it must be folded by the definition.
  bool is_irregular : 1;
  bool is_accent : 1;
  bool takes_accents : 1;
  bool is_word : 1;
  bool is_unspaced : 1;
};
static_assert(sizeof(Glyph) == 16);

/// Threads may share it.
class Alphabet {
 public:
  /// There is one for each fold, which is made on first use and lives as long as the process. The
  /// options must have a fold, to which `ignore_case` adds the case.
  static const Alphabet& of(Options options);
  explicit Alphabet(Fold fold);

  [[nodiscard]] Fold fold() const { return fold_; }

  struct KeptGlyph {
    const Glyph* glyph;
    std::size_t size;  // in the text
  };
  /// The first character of a text. The glyph is null if the character is too rare to be kept.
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

  /// Only letters of two bytes that fold to themselves pass it, and the most common of those do.
  [[nodiscard]] const PairFilter& unchanged_pairs() const { return unchanged_pairs_; }

  struct Reading {
    Glyph glyph;
    std::size_t size;
  };
  /// The first character of a text.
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
  /// All of them but for white space and Hangul syllables, in byte order.
  [[nodiscard]] const std::vector<Respelling>& respellings() const;
  /// Null unless the text is one of those characters.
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
