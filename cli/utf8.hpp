// Characters in bytes that may not be UTF-8.
#pragma once

#include <utf8proc.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace cli::utf8 {

inline constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

struct Character {
  std::int32_t code;  // negative for a byte that is not UTF-8
  std::size_t size;
};

/// The first character of a non-empty text.
inline Character first(std::string_view text) {
  std::int32_t code = 0;
  const auto size = utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &code);
  return size > 0 ? Character{code, static_cast<std::size_t>(size)} : Character{-1, 1};
}

inline bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }

/// Whether the whole text is the start of a character that it does not finish.
inline bool is_unfinished(std::string_view text) {
  const int size = text.empty() ? 0 : std::countl_one(static_cast<std::uint8_t>(text[0]));
  return size >= 2 && size <= 4 && std::ssize(text) < size &&
         std::ranges::all_of(text.substr(1), is_continuation);
}

/// Writes up to four bytes, and returns how many.
inline std::size_t encode(std::uint32_t code, char* out) {
  if (code < 0x80) {
    out[0] = static_cast<char>(code);
    return 1;
  }
  const std::size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (std::size_t i = size; --i > 0; code >>= 6) out[i] = static_cast<char>(0x80 | (code & 0x3f));
  out[0] = static_cast<char>(0xff00U >> size | code);
  return size;
}

/// Returns the offset at which the character that holds `text[at]` starts.
inline std::size_t floor(std::string_view text, std::size_t at) {
  if (at >= text.size() || !is_continuation(text[at])) return at;
  std::size_t start = at;
  while (start > 0 && at - start < 3 && is_continuation(text[start])) --start;
  return start + first(text.substr(start)).size > at ? start : at;
}

/// The first boundary between characters at or after `at`.
inline std::size_t ceil(std::string_view text, std::size_t at) {
  const std::size_t start = floor(text, at);
  return start == at ? at : start + first(text.substr(start)).size;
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
  while (at < text.size() && (text[at] & 0x80) == 0) ++at;
  return at;
}

inline bool is_ascii(std::string_view text) { return ascii_prefix(text) == text.size(); }

/// How many bytes at the start are UTF-8.
inline std::size_t valid_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const Character character =
        (rest[0] & 0x80) == 0 ? Character{0, ascii_prefix(rest)} : first(rest);
    if (character.code < 0) break;
    at += character.size;
  }
  return at;
}

inline bool is_valid(std::string_view text) { return valid_prefix(text) == text.size(); }

}  // namespace cli::utf8
