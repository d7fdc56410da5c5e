#pragma once

#include <cstring>
#include <string_view>

namespace cli {

/// The place after the last newline in [from, to), or else `from`.
inline std::size_t line_start(std::string_view text, std::size_t from, std::size_t to) {
  const void* const newline = from == to ? nullptr : ::memrchr(text.data() + from, '\n', to - from);
  return newline == nullptr
             ? from
             : static_cast<std::size_t>(static_cast<const char*>(newline) - text.data()) + 1;
}

/// The place after the first newline from `at` on, or else the text's end.
inline std::size_t line_end(std::string_view text, std::size_t at) {
  const std::size_t newline = text.find('\n', at);
  return newline == std::string_view::npos ? text.size() : newline + 1;
}

}  // namespace cli
