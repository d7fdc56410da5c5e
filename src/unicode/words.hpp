// Where a whole word may start and end.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "common/utf8.hpp"
#include "unicode/tables.hpp"

namespace occur::unicode {

constexpr bool is_in_word_runs(char32_t code) {
  const auto* const run = std::ranges::lower_bound(word_runs, code, {}, &WordRun::last);
  return run != word_runs.end() && run->first <= code;
}

/// Whether each character of one or two bytes is a word character. It spares a binary search.
inline constexpr auto is_short_word_character = [] {
  std::array<bool, 0x800> table{};
  for (const WordRun& run : word_runs) {
    for (char32_t code = run.first; code <= run.last && code < table.size(); ++code)
      table[code] = true;
  }
  table['_'] = true;
  return table;
}();

/// Variation selectors and the keycap are marks, but they mostly end an emoji, not a word.
constexpr bool is_emoji_mark(char32_t code) {
  return (code >= 0xfe00 && code <= 0xfe0f) || (code >= 0xe0100 && code <= 0xe01ef) ||
         code == 0x20e3;
}

inline bool is_word_character(char32_t code) {
  return code < is_short_word_character.size() ? is_short_word_character[code]
                                               : is_in_word_runs(code) && !is_emoji_mark(code);
}

inline bool may_start_word(std::string_view text, std::size_t at) {
  if (at == 0) return true;
  if (utf8::is_ascii_byte(text[at - 1]))
    return !is_word_character(static_cast<char32_t>(text[at - 1]));
  const std::string_view before = utf8::last_sequence(text.substr(0, at));
  const utf8::Character character = utf8::first_character(before);
  return character.size < before.size() || !is_word_character(character.code);
}

inline bool may_end_word(std::string_view text, std::size_t at) {
  return at == text.size() || !is_word_character(utf8::first_character(text.substr(at)).code);
}

}  // namespace occur::unicode
