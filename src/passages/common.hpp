// What the searches for shared and for repeated passages both need.
#pragma once

#include <cstddef>
#include <occur/passages.hpp>
#include <stdexcept>
#include <string_view>

#include "common/utf8.hpp"

namespace occur::passages {

inline void check_min_length(std::size_t length) {
  if (length == 0 || length > max_min_length)
    throw std::invalid_argument("min_length must be from 1 to " + std::to_string(max_min_length));
}

/// The character that holds a byte. A byte that is not UTF-8 stands alone. But an encoded surrogate
/// stays whole, since that is how Python spells one in a str.
constexpr Range character_at(std::string_view text, std::size_t at) {
  const std::size_t begin = at + 1 - utf8::last_sequence(text.substr(0, at + 1)).size();
  const std::string_view rest = text.substr(begin);
  const bool is_surrogate = rest.size() >= 3 && rest[0] == '\xed' &&
                            utf8::is_continuation(rest[1]) && utf8::is_continuation(rest[2]);
  const std::size_t end = begin + (is_surrogate ? 3 : utf8::first_character(rest).size);
  return end > at ? Range{begin, end} : Range{at, at + 1};
}

}  // namespace occur::passages
