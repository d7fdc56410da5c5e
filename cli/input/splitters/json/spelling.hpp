// How JSON spells its strings, numbers and booleans.
#pragma once

#include <occur/offset_map.hpp>
#include <string>
#include <string_view>

namespace cli {

/// The size of the longest escape, which is a surrogate pair such as \ud83d\ude00.
inline constexpr std::size_t longest_json_escape = 12;

struct Unescaped {
  /// Decodes the valid escapes, and copies all else. A lone surrogate becomes U+FFFD. It leaves the
  /// escapes that start at `stop` or later, and returns how many bytes it has read.
  std::size_t assign(std::string_view spelled, std::size_t stop = std::string_view::npos);

  std::string text;
  occur::OffsetMap map;
  /// Whether every backslash began an escape.
  bool is_valid = true;
};

std::string json_unescaped(std::string_view spelled);

/// Whether the text is a JSON number or boolean, and so needs no quotes.
bool is_bare_json(std::string_view text);

}  // namespace cli
