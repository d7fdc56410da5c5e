#include "fold/definition.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/utf8.hpp"
#include "unicode/characters.hpp"

namespace occur::fold {
namespace {

using unicode::Trait;
using unicode::traits_of;

/// Each character of `from` is taken as the one in the same place of `to`.
struct Substitutes {
  [[nodiscard]] char32_t operator()(char32_t code) const {
    const std::size_t place = from.find(code);
    return place == std::u32string_view::npos ? code : to[place];
  }
  std::u32string_view from;
  std::u32string_view to;
};

/// Unicode does not decompose these letters, though people read them as letters with an accent.
constexpr Substitutes strokes{U"øłđħŧıØŁĐĦŦ", U"oldhtiOLDHT"};

constexpr Substitutes quotes_and_dashes{
    U"\u2018\u2019\u201a\u201b\u201c\u201d\u201e\u201f\u2010\u2011\u2012\u2013\u2014\u2015\u2212",
    U"''''\"\"\"\"-------"};

/// The marks of Latin, Greek and Cyrillic; Hebrew's points and chant signs; and Arabic's vowels,
/// which leave out hamza and madda.
constexpr auto accents = std::to_array<std::pair<char32_t, char32_t>>(
    {{0x300, 0x36f}, {0x591, 0x5c7}, {0x64b, 0x652}, {0x656, 0x65e}, {0x670, 0x670}});

bool is_dropped_from(char32_t base, char32_t mark) {
  const bool is_short_i = mark == breve && (base == U'и' || base == U'И');
  return is_accent(mark) && traits_of(base).has(Trait::letter) && !is_short_i;
}

}  // namespace

bool is_accent(char32_t code) {
  const auto has_it = [&](auto range) { return range.first <= code && code <= range.second; };
  return std::ranges::any_of(accents, has_it) && traits_of(code).has(Trait::mark);
}

std::u32string parts_of(std::string_view cluster, Fold fold) {
  const bool folds_forms = includes(fold, Fold::forms);
  std::u32string parts;
  utf8::each_character(cluster,
                       [&](char32_t code) { unicode::decompose(code, folds_forms, parts); });
  char32_t base = 0;
  std::size_t kept = 0;
  for (const char32_t part : parts) {
    const unicode::Traits traits = traits_of(part);
    if (traits.has(Trait::variation_selector)) continue;
    if (folds_forms && traits.has(Trait::default_ignorable)) continue;
    if (includes(fold, Fold::accents) && is_dropped_from(base, part)) continue;
    if (!traits.has(Trait::mark)) base = part;
    parts[kept++] = part;
  }
  parts.resize(kept);
  if (kept > 1) unicode::order_marks(parts);
  return parts;
}

std::string spelled(std::u32string_view parts, Fold fold) {
  std::string bytes;
  for (char32_t part : parts) {
    if (includes(fold, Fold::forms)) part = quotes_and_dashes(part);
    if (includes(fold, Fold::accents)) part = strokes(part);
    if (includes(fold, Fold::letter_case)) {
      unicode::fold_fully(part, bytes);
    } else {
      bytes += utf8::encoded(part);
    }
  }
  return bytes;
}

std::u32string foldable_characters() {
  std::u32string codes = unicode::changeable_characters();
  codes.append(strokes.from).append(quotes_and_dashes.from);
  for (const auto& [first, last] : accents) {
    for (char32_t code = first; code <= last; ++code) codes += code;
  }
  return codes;
}

}  // namespace occur::fold
