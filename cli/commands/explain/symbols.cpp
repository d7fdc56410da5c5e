#include "commands/explain/symbols.hpp"

#include <utf8proc.h>

#include <array>

#include "common/utf8.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

constexpr Symbol first_stray = 0x110000;

Glyph ascii(std::string text) {
  const std::size_t width = text.size();
  return {std::move(text), width};
}

}  // namespace

Glyph glyph(Symbol symbol) {
  if (symbol == separator) return {"◆", 1};
  if (symbol >= first_stray) return ascii(fmt::format("\\x{:02x}", symbol - first_stray));
  if (symbol == ' ') return {"␣", 1};
  if (symbol == '\t') return ascii("\\t");
  if (symbol < 0x80) return ascii(escaped(std::string(1, static_cast<char>(symbol))));

  std::array<std::uint8_t, 4> bytes{};
  const std::string text(bytes.begin(), bytes.begin() + utf8proc_encode_char(symbol, bytes.data()));
  const auto width = static_cast<std::size_t>(utf8proc_charwidth(symbol));
  const std::string_view category = utf8proc_category_string(symbol);
  // A variation selector would change the width of its base, and flag letters join in pairs.
  const utf8proc_property_t& property = *utf8proc_get_property(symbol);
  const bool unruly =
      property.ignorable != 0 || property.boundclass == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR;
  if (category[0] == 'M' && !unruly) return {"◌" + text, category == "Mc" ? 2U : 1U};
  if (category[0] == 'C' || category[0] == 'Z' || width == 0 || unruly) {
    return ascii(fmt::format("U+{:04X}", symbol));
  }
  return {text, width};
}

Flags Counting::flags() {
  return {
      {0, "bytes", "", "Count in bytes, not in Unicode characters.", sets(bytes)},
      {0, "one-based", "", "Number the positions from 1.", sets(first, std::size_t{1})},
  };
}

Symbols Counting::symbols(std::string_view string) const {
  Symbols found;
  found.reserve(string.size());
  while (!string.empty()) {
    const auto byte = static_cast<std::uint8_t>(string.front());
    occur::utf8::Character character{byte < 0x80 ? byte : occur::utf8::stray, 1};
    if (byte >= 0x80 && !bytes) character = occur::utf8::first_character(string);
    found.push_back(character.code == occur::utf8::stray
                        ? first_stray + byte
                        : static_cast<std::int32_t>(character.code));
    string.remove_prefix(character.size);
  }
  return found;
}

}  // namespace cli
