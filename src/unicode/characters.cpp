#include "unicode/characters.hpp"

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

#include "common/utf8.hpp"
#include "unicode/character_tables.hpp"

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
  out += static_cast<char32_t>(hangul::first_lead + number / hangul::tails / hangul::vowels);
  out += static_cast<char32_t>(hangul::first_vowel + number / hangul::tails % hangul::vowels);
  if (number % hangul::tails != 0)
    out += static_cast<char32_t>(hangul::no_tail + number % hangul::tails);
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
  utf8::each_character(parts, [&](char32_t part) { decompose(part, is_compatible, out); });
}

void order_marks(std::u32string& codes) {
  struct SortedCode {
    std::size_t run;
    std::uint8_t combining_class;
    std::size_t place;
    char32_t code;
    auto operator<=>(const SortedCode&) const = default;
  };
  std::vector<SortedCode> sorted;
  sorted.reserve(codes.size());
  for (std::size_t run = 0; const char32_t code : codes) {
    const std::uint8_t combining_class = traits_of(code).combining_class;
    sorted.push_back({run += combining_class == 0 ? 1 : 0, combining_class, sorted.size(), code});
  }
  std::ranges::sort(sorted);
  std::ranges::transform(sorted, codes.begin(), &SortedCode::code);
}

char32_t composite_of(char32_t first, char32_t second) {
  using namespace hangul;
  if (first - first_lead < leads && second - first_vowel < vowels)
    return first_syllable + ((first - first_lead) * vowels + second - first_vowel) * tails;
  if (is_syllable(first) && ends_in_vowel(first) && second - no_tail - 1 < tails - 1)
    return first + (second - no_tail);
  const auto parts = [](const Composition& entry) { return std::pair(entry.first, entry.second); };
  const std::span found =
      std::ranges::equal_range(compositions, std::pair(first, second), {}, parts);
  return found.empty() ? 0 : found.front().composite;
}

void fold_fully(char32_t code, std::string& out) {
  const std::string_view small = mapped(full_case, code);
  small.empty() ? out += utf8::encoded(code) : out += small;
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
