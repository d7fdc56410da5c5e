// Characters in bytes that may not be UTF-8.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace occur::utf8 {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

/// The code of a byte that is no part of a character.
inline constexpr char32_t stray = 0x110000;

inline constexpr std::size_t longest_character = 4;

struct Character {
  char32_t code;
  std::size_t size;
};

constexpr bool is_ascii_byte(char byte) { return (byte & 0x80) == 0; }
constexpr bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }

constexpr std::size_t encoded_size(char32_t code) {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/// The size of the character that a lead byte starts; 1 for ASCII and for any other byte.
constexpr std::size_t announced_size(char lead) {
  const auto byte = static_cast<std::uint8_t>(lead);
  return byte >= 0xc2 && byte <= 0xf4 ? static_cast<std::size_t>(std::countl_one(byte)) : 1;
}

/// Decodes the first character. A byte that starts no valid one gives {stray, 1}.
constexpr Character first_character(std::string_view text) {
  assert(!text.empty());
  if (is_ascii_byte(text[0])) return {static_cast<char32_t>(text[0]), 1};
  const std::size_t size = announced_size(text[0]);
  if (size == 1 || size > text.size()) return {stray, 1};
  auto code = static_cast<char32_t>(text[0] & (0x7f >> size));
  for (std::size_t i = 1; i < size; ++i) {
    if (!is_continuation(text[i])) return {stray, 1};
    code = code << 6 | static_cast<char32_t>(text[i] & 0x3f);
  }
  const bool valid = encoded_size(code) == size && code < stray && (code < 0xd800 || code > 0xdfff);
  return valid ? Character{code, size} : Character{stray, 1};
}

/// The suffix from the last byte that is no continuation, but at most the last four bytes.
constexpr std::string_view last_sequence(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 1);
  while (size < std::min<std::size_t>(text.size(), 4) && is_continuation(text[text.size() - size]))
    ++size;
  return text.substr(text.size() - size);
}

/// How many bytes at the end start a character that they do not finish.
constexpr std::size_t unfinished_size(std::string_view text) {
  const std::string_view last = last_sequence(text);
  return !last.empty() && announced_size(last[0]) > last.size() ? last.size() : 0;
}

/// Whether the whole text is the start of a character that it does not finish.
constexpr bool is_unfinished(std::string_view text) {
  return !text.empty() && unfinished_size(text) == text.size();
}

/// Where the character begins that holds the byte before `at`.
constexpr std::size_t previous_character(std::string_view text, std::size_t at) {
  assert(at > 0 && at <= text.size());
  if (is_ascii_byte(text[at - 1])) return at - 1;
  const std::size_t begin = at - last_sequence(text.substr(0, at)).size();
  return begin + first_character(text.substr(begin)).size >= at ? begin : at - 1;
}

/// The last boundary between characters at or before `at`.
constexpr std::size_t floor(std::string_view text, std::size_t at) {
  return at < text.size() && is_continuation(text[at]) ? previous_character(text, at + 1) : at;
}

/// The first boundary between characters at or after `at`.
constexpr std::size_t ceil(std::string_view text, std::size_t at) {
  const std::size_t start = floor(text, at);
  return start == at ? at : start + first_character(text.substr(start)).size;
}

/// Writes up to four bytes, and returns how many.
constexpr std::size_t encode(char32_t code, char* out) {
  const std::size_t size = encoded_size(code);
  for (std::size_t i = size; --i > 0; code >>= 6) out[i] = static_cast<char>(0x80 | (code & 0x3f));
  out[0] = static_cast<char>(size == 1 ? code : (0xff00U >> size) | code);
  return size;
}

inline std::string encoded(char32_t code) {
  std::string bytes(encoded_size(code), '\0');
  encode(code, bytes.data());
  return bytes;
}

/// Calls `on_code` with each character's code.
constexpr void each_character(std::string_view text, auto on_code) {
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    on_code(code);
    text.remove_prefix(size);
  }
}

/// Counts the bytes that are no continuation, which in valid text are the characters.
constexpr std::size_t characters_in(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

/// How many bytes at the start are ASCII.
inline std::size_t ascii_prefix(std::string_view text) {
  constexpr std::size_t stride = 64;  // the compiler makes vectors of the inner loop
  std::size_t at = 0;
  for (; at + stride <= text.size(); at += stride) {
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < stride; i += sizeof all) {
      std::uint64_t word = 0;
      std::memcpy(&word, &text[at + i], sizeof word);
      all |= word;
    }
    if ((all & 0x8080808080808080) != 0) break;
  }
  while (at < text.size() && is_ascii_byte(text[at])) ++at;
  return at;
}

inline bool is_ascii(std::string_view text) { return ascii_prefix(text) == text.size(); }

/// How many bytes at the start are UTF-8.
inline std::size_t valid_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const Character character =
        is_ascii_byte(rest[0]) ? Character{0, ascii_prefix(rest)} : first_character(rest);
    if (character.code == stray) break;
    at += character.size;
  }
  return at;
}

inline bool is_valid(std::string_view text) { return valid_prefix(text) == text.size(); }

}  // namespace occur::utf8
