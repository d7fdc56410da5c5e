#include "fold/alphabet.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "fold/definition.hpp"
#include "unicode/characters.hpp"
#include "unicode/words.hpp"

namespace occur::fold {
namespace {

using unicode::Trait;
using unicode::Traits;

/// Holds the alphabet of each fold. It is a union so that they are never destroyed, since a thread
/// may still use one while the process exits.
union Alphabets {
  constexpr Alphabets() : by_fold() {}
  ~Alphabets() {}  // NOLINT(modernize-use-equals-default): that would be a deleted one
  std::array<detail::Lazy<Alphabet>, static_cast<std::size_t>(Fold::all) + 1> by_fold;
};
constinit const Alphabets alphabets;

std::uint8_t link_of(char32_t code, Traits own, std::u32string_view parts, Fold fold) {
  if (parts.empty()) return own.has(Trait::mark) ? link::silent_mark : link::passed_over;
  if (unicode::traits_of(parts[0]).has(Trait::mark)) return link::mark;
  if (own.has(Trait::white_space) && includes(fold, Fold::space)) return link::white_space;
  if (unicode::hangul::is_vowel(code)) return link::hangul_vowel;
  return unicode::hangul::is_tail(code) ? link::hangul_tail : 0;
}

/// Controls and white space take no marks, so a line end is never part of a letter.
std::uint8_t links_taken_by(char32_t code, Traits own, Fold fold) {
  if (own.has(Trait::white_space)) return includes(fold, Fold::space) ? link::white_space : 0;
  if (own.has(Trait::control)) return 0;
  if (unicode::hangul::is_lead(code)) return link::mark | link::hangul_vowel;
  return unicode::hangul::ends_in_vowel(code) ? link::mark | link::hangul_tail : link::mark;
}

bool ends_in_letter(std::u32string_view parts) {
  bool is_letter = false;
  for (const char32_t part : parts) {
    const Traits traits = unicode::traits_of(part);
    if (!traits.has(Trait::mark)) is_letter = traits.has(Trait::letter);
  }
  return is_letter;
}

}  // namespace

const Alphabet& Alphabet::of(Options options) {
  assert(options.fold != Fold::none);
  if (options.fold > Fold::all) throw std::invalid_argument("the fold is unknown");
  const Fold fold = options.ignore_case ? options.fold | Fold::letter_case : options.fold;
  return alphabets.by_fold.at(static_cast<std::size_t>(fold)).get([=] { return Alphabet(fold); });
}

Alphabet::Alphabet(Fold fold) : fold_(fold), first_page_(page_from(0)) {
  for (std::size_t low = 0; low < strays_.size(); ++low)
    strays_[low] = {.bytes = {stray_prefix, static_cast<char>(0x80 | low)}, .size = 2};
  // Each bucket takes from one row of 16 small letters, which keeps the filter exact: two rows each
  // of Latin, Greek, Cyrillic and Arabic.
  constexpr std::array<char32_t, 8> rows{0xe0, 0xf0, 0x3b0, 0x3c0, 0x430, 0x440, 0x630, 0x640};
  for (std::size_t bucket = 0; bucket < rows.size(); ++bucket) {
    for (char32_t code = rows[bucket]; code < rows[bucket] + 16; ++code) {
      const Glyph& glyph = first_page_[code];
      if (glyph.joins_as == 0 && glyph.folded() == utf8::encoded(code))
        unchanged_pairs_.add(glyph.folded(), bucket);
    }
  }
}

Alphabet::GlyphPage Alphabet::page_from(char32_t first) const {
  GlyphPage page{};
  for (char32_t code = first; code < first + page_size; ++code) page[code - first] = glyph_of(code);
  return page;
}

Glyph Alphabet::glyph_of(char32_t code) const {
  const Traits own = unicode::traits_of(code);
  const std::u32string parts = parts_of(utf8::encoded(code), fold_);
  Glyph glyph{.joins_as = link_of(code, own, parts, fold_),
              .takes = links_taken_by(code, own, fold_)};
  if (parts.empty()) return glyph;

  std::string bytes = glyph.joins_as == link::white_space ? " " : spelled(parts, fold_);
  const std::size_t first_size = utf8::first_character(bytes).size;
  const bool folds_accents = includes(fold_, Fold::accents);
  glyph.is_irregular = bytes.size() > glyph.bytes.size() ||
                       (glyph.joins_as == link::mark && parts.size() > 1) ||
                       (folds_accents && code == breve);
  glyph.keeps_size = bytes.size() == first_size && first_size == utf8::encoded_size(code);
  if (glyph.is_irregular) bytes.resize(first_size);
  glyph.size = static_cast<std::uint8_t>(bytes.copy(glyph.bytes.data(), bytes.size()));
  glyph.combining_class = unicode::traits_of(parts.back()).combining_class;
  glyph.is_accent = folds_accents && is_accent(parts[0]);
  glyph.takes_accents = folds_accents && ends_in_letter(parts);
  glyph.is_word = unicode::is_word_character(code);
  glyph.is_unspaced = own.has(Trait::unspaced);
  return glyph;
}

const std::vector<Alphabet::Respelling>& Alphabet::respellings() const {
  return respellings_.get([this] {
    std::u32string codes = foldable_characters();
    std::ranges::sort(codes);
    codes.erase(std::ranges::unique(codes).begin(), codes.end());
    std::vector<Respelling> all;
    for (const char32_t code : codes) {
      std::string character = utf8::encoded(code);
      const std::u32string parts = parts_of(character, fold_);
      const bool may_vanish =
          parts.empty() || (includes(fold_, Fold::accents) && is_accent(parts[0]));
      const bool is_mark = may_vanish || unicode::traits_of(parts[0]).has(Trait::mark);
      std::string bytes = spelled(parts, fold_);
      if (may_vanish || bytes != character)
        all.push_back({std::move(character), std::move(bytes), may_vanish, is_mark});
    }
    return all;
  });
}

const Alphabet::Respelling* Alphabet::respelling_of(std::string_view text) const {
  if (utf8::first_character(text).size < text.size()) return nullptr;
  const auto found = std::ranges::lower_bound(respellings(), text, {}, &Respelling::character);
  return found != respellings().end() && found->character == text ? &*found : nullptr;
}

}  // namespace occur::fold
