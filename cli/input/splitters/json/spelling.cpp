#include "input/splitters/json/spelling.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "common/utf8.hpp"

namespace cli {
namespace {

struct JsonEscape {
  std::uint32_t code;
  std::size_t size;
};

/// Reads \uXXXX at the start of the text.
std::optional<std::uint32_t> code_unit_of(std::string_view text) {
  std::uint32_t unit = 0;
  if (text.size() < 6 || !text.starts_with("\\u")) return std::nullopt;
  const char* const end = &text[5] + 1;
  return std::from_chars(&text[2], end, unit, 16).ptr == end ? std::optional(unit) : std::nullopt;
}

/// The text starts with a backslash.
std::optional<JsonEscape> json_escape_of(std::string_view text) {
  constexpr std::string_view letters = R"(nt"\/rbf)";
  constexpr std::string_view meanings = "\n\t\"\\/\r\b\f";
  if (const std::optional<std::uint32_t> unit = code_unit_of(text)) {
    if (*unit < 0xd800 || *unit > 0xdfff) return JsonEscape{*unit, 6};
    const std::uint32_t low = code_unit_of(text.substr(6)).value_or(0);
    if (*unit >= 0xdc00 || low < 0xdc00 || low > 0xdfff) return JsonEscape{0xfffd, 6};
    return JsonEscape{0x10000 + ((*unit - 0xd800) << 10) + (low - 0xdc00), 12};
  }
  const auto* const letter = text.size() < 2 ? letters.end() : std::ranges::find(letters, text[1]);
  if (letter == letters.end()) return std::nullopt;
  return JsonEscape{static_cast<std::uint32_t>(meanings.begin()[letter - letters.begin()]), 2};
}

}  // namespace

std::size_t Unescaped::assign(std::string_view spelled, std::size_t stop) {
  text.resize(spelled.size());  // No escape is shorter than its character.
  map.clear();
  is_valid = true;
  stop = std::min(stop, spelled.size());
  std::size_t size = 0;
  std::size_t at = 0;
  while (at < stop) {
    if (spelled[at] != '\\') {
      const std::size_t copied =
          spelled.copy(&text[size], std::min(spelled.find('\\', at), stop) - at, at);
      at += copied;
      size += copied;
    } else if (const std::optional<JsonEscape> escape = json_escape_of(spelled.substr(at))) {
      const std::size_t made = occur::utf8::encode(escape->code, &text[size]);
      map.add({at, at + escape->size}, {size, size + made});
      at += escape->size;
      size += made;
    } else {
      is_valid = false;
      text[size++] = spelled[at++];
    }
  }
  text.resize(size);
  return at;
}

std::string json_unescaped(std::string_view spelled) {
  Unescaped unescaped;
  unescaped.assign(spelled);
  return std::move(unescaped.text);
}

bool is_bare_json(std::string_view text) {
  if (text == "true" || text == "false") return true;
  const auto take = [&](char one, char other) {
    const bool is_there = text.starts_with(one) || text.starts_with(other);
    if (is_there) text.remove_prefix(1);
    return is_there;
  };
  const auto take_digits = [&] {
    const std::size_t before = text.size();
    while (!text.empty() && text.front() >= '0' && text.front() <= '9') text.remove_prefix(1);
    return text.size() < before;
  };
  take('-', '-');
  if (!take('0', '0') && !take_digits()) return false;
  if (take('.', '.') && !take_digits()) return false;
  if (!take('e', 'E')) return text.empty();
  take('+', '-');
  return take_digits() && text.empty();
}

}  // namespace cli
