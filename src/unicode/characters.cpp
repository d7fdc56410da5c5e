#include "unicode/characters.hpp"

#include <algorithm>
#include <iterator>

#include "unicode/character_tables.hpp"
#include "unicode/utf8.hpp"

namespace occur::unicode {
namespace {

char32_t code_of_entry(std::uint32_t entry) { return entry >> Mapping::end_bits; }

/// Empty if the character maps to itself.
std::string_view mapped(const Mapping& mapping, char32_t code) {
  const auto entry = std::ranges::lower_bound(mapping.entries, code, {}, code_of_entry);
  if (entry == mapping.entries.end() || code_of_entry(*entry) != code) return {};
  constexpr std::uint32_t ends = 1U << Mapping::end_bits;
  const std::size_t begin = entry == mapping.entries.begin() ? 0 : *std::prev(entry) % ends;
  return mapping.texts.substr(begin, *entry % ends - begin);
}

void decompose_syllable(char32_t code, std::u32string& out) {
  const char32_t number = code - hangul::first_syllable;
  out += static_cast<char32_t>(0x1100 + number / hangul::tails / hangul::vowels);
  out += static_cast<char32_t>(0x1161 + number / hangul::tails % hangul::vowels);
  if (number % hangul::tails != 0) out += static_cast<char32_t>(0x11a7 + number % hangul::tails);
}

}  // namespace

Traits traits_of(char32_t code) {
  const TraitRun& run =
      *std::prev(std::ranges::upper_bound(trait_runs, code, {}, &TraitRun::first));
  return {run.traits, run.combining_class};
}

void decompose(char32_t code, bool is_compatible, std::u32string& out) {
  if (hangul::is_syllable(code)) return decompose_syllable(code, out);
  std::string_view parts = mapped(canonical, code);
  if (parts.empty() && is_compatible) parts = mapped(compatible, code);
  if (parts.empty()) out += code;
  each_character(parts, [&](char32_t part) { decompose(part, is_compatible, out); });
}

void fold_fully(char32_t code, std::string& out) {
  const std::string_view small = mapped(full_case, code);
  small.empty() ? out += encoded(code) : out += small;
}

std::u32string changeable_characters() {
  std::u32string codes;
  for (const Mapping& mapping : {canonical, compatible, full_case})
    std::ranges::transform(mapping.entries, std::back_inserter(codes), code_of_entry);
  for (std::size_t run = 0; run + 1 < trait_runs.size(); ++run) {
    if (!traits_of(trait_runs[run].first).has(Trait::default_ignorable)) continue;
    for (char32_t code = trait_runs[run].first; code < trait_runs[run + 1].first; ++code)
      codes += code;
  }
  return codes;
}

}  // namespace occur::unicode
