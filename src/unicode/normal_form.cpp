#include "unicode/normal_form.hpp"

#include "common/utf8.hpp"
#include "unicode/characters.hpp"

namespace occur::unicode {
namespace {

/// Other normalisers break a run of about 30 marks, and they disagree on where. So a letter with
/// more than this many marks is left as it is.
constexpr std::size_t most_marks = 24;

/// No character below this one is a mark, or is changed by NFC when it stands alone.
constexpr char32_t first_mark = 0x300;

bool joins_the_one_before(char32_t code) {
  return code >= first_mark && code != utf8::stray &&
         (traits_of(code).has(Trait::mark) || hangul::is_vowel(code) || hangul::is_tail(code));
}

std::string in_nfc(std::string_view cluster) {
  std::u32string parts;
  utf8::each_character(cluster, [&](char32_t code) { decompose(code, false, parts); });
  order_marks(parts);
  std::u32string codes;
  std::size_t starter = 0;  // the last of `codes` with the combining class 0
  for (const char32_t part : parts) {
    const std::uint8_t own_class = traits_of(part).combining_class;
    const bool reaches_starter =
        !codes.empty() &&
        (starter + 1 == codes.size() || traits_of(codes.back()).combining_class < own_class);
    if (const char32_t both = reaches_starter ? composite_of(codes[starter], part) : 0; both != 0) {
      codes[starter] = both;
      continue;
    }
    if (own_class == 0) starter = codes.size();
    codes += part;
  }
  std::string bytes;
  for (const char32_t code : codes) bytes += utf8::encoded(code);
  return bytes;
}

}  // namespace

void append_in_nfc(const Window& text, std::string& out, OffsetMap& map) {
  for (std::string_view rest = text.bytes; !rest.empty();) {
    auto [base, size] = utf8::first_character(rest);
    std::size_t marks = 0;
    for (; base != utf8::stray && size < rest.size(); ++marks) {
      const utf8::Character next = utf8::first_character(rest.substr(size));
      if (!joins_the_one_before(next.code)) break;
      size += next.size;
    }
    const std::string_view cluster = rest.substr(0, size);
    const std::size_t begin = out.size();
    const bool stays =
        marks > most_marks || base == utf8::stray || (marks == 0 && base < first_mark);
    stays ? out += cluster : out += in_nfc(cluster);
    if (const std::uint64_t from = text.end() - rest.size();
        std::string_view(out).substr(begin) != cluster)
      map.add({from, from + size}, {begin, out.size()});
    rest.remove_prefix(size);
  }
}

}  // namespace occur::unicode
