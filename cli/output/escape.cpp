#include "output/escape.hpp"

#include <cstdint>
#include <cstring>

#include "common/utf8.hpp"

namespace cli {
namespace {

bool needs_escape(char32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == occur::utf8::stray;
}

/// Returns how many bytes at the start are printable ASCII or tabs. It tests eight bytes at a time:
/// the arithmetic sets a byte's top bit if it is above 0x7e, or is below a space and not a tab.
std::size_t plain_prefix(std::string_view bytes) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  constexpr std::uint64_t tops = 0x80 * ones;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= bytes.size(); at += sizeof word) {
    std::memcpy(&word, bytes.data() + at, sizeof word);
    const std::uint64_t low = word & ~tops;
    const std::uint64_t from_space = low + 0x60 * ones;
    const std::uint64_t not_tab = (low ^ ('\t' * ones)) + 0x7f * ones;
    if (((word | (low + ones) | (~from_space & not_tab)) & tops) != 0) break;
  }
  while (at < bytes.size() && (bytes[at] == '\t' || (bytes[at] >= ' ' && bytes[at] <= '~'))) ++at;
  return at;
}

}  // namespace

void append_hex(std::string& out, std::string_view bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  for (const char byte : bytes) {
    out += digits[static_cast<std::uint8_t>(byte) / 16];
    out += digits[static_cast<std::uint8_t>(byte) % 16];
  }
}

void append_escaped(std::string& out, std::string_view bytes) {
  std::size_t safe = 0;
  while ((safe += plain_prefix(bytes.substr(safe))) < bytes.size()) {
    const occur::utf8::Character character = occur::utf8::first_character(bytes.substr(safe));
    if (!needs_escape(character.code)) {
      safe += character.size;
      continue;
    }
    out += bytes.substr(0, safe);
    if (character.code == '\n' || character.code == '\r') {
      out += character.code == '\n' ? "\\n" : "\\r";
    } else {
      for (std::size_t i = 0; i < character.size; ++i) {
        append_hex(out += "\\x", bytes.substr(safe + i, 1));
      }
    }
    bytes.remove_prefix(safe + character.size);
    safe = 0;
  }
  out += bytes;
}

std::string escaped(std::string_view bytes) {
  std::string out;
  append_escaped(out, bytes);
  return out;
}

std::string abridged(std::string_view bytes) {
  constexpr std::size_t most_shown = 160;
  const std::size_t shown = occur::utf8::floor(bytes, most_shown);
  return escaped(bytes.substr(0, shown)) + (shown < bytes.size() ? "…" : "");
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  while (!text.empty()) {
    const occur::utf8::Character character = occur::utf8::first_character(text);
    constexpr std::string_view special = "\"\\\n\r\t";
    const std::size_t kind = special.find(text.front());
    if (kind != std::string_view::npos) {
      (out += '\\') += std::string_view("\"\\nrt")[kind];
    } else if (needs_escape(character.code)) {
      append_hex(out += "\\u00", text.substr(character.size - 1, 1));
    } else {
      out += text.substr(0, character.size);
    }
    text.remove_prefix(character.size);
  }
  out += '"';
}

void append_json_member(std::string& out, std::string_view key, std::string_view bytes) {
  (out += '"') += key;
  if (occur::utf8::is_valid(bytes)) return append_json_string(out += "\":", bytes);
  append_hex(out += "_hex\":\"", bytes);
  out += '"';
}

std::string json_with_path(std::string_view path) {
  std::string out = "{";
  append_json_member(out, "path", path);
  return out;
}

}  // namespace cli
