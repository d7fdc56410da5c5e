// Small helpers for text that several folders need.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "common/utf8.hpp"

namespace cli {

/// `part` is a byte or a string.
constexpr bool contains(std::string_view text, const auto& part) {
  return text.find(part) != std::string_view::npos;
}

/// Returns the text without the UTF-8 byte-order mark at its start, if it has one. Files that were
/// concatenated have a mark at the start of each part, so the readers of lines call this for each.
inline std::string_view without_mark(std::string_view text) {
  using occur::utf8::byte_order_mark;
  return text.substr(text.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
}

/// Copies as many bytes as fit, takes them off the front of `from`, and returns their number.
inline std::size_t move_bytes(std::string_view& from, std::span<char> into) {
  const std::size_t size = from.copy(into.data(), into.size());
  from.remove_prefix(size);
  return size;
}

/// Returns the text without the unwanted bytes at both ends.
inline std::string_view trimmed(std::string_view text, std::string_view unwanted = " \t") {
  text.remove_prefix(std::min(text.find_first_not_of(unwanted), text.size()));
  return text.substr(0, text.find_last_not_of(unwanted) + 1);
}

}  // namespace cli
