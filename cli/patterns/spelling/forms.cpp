#include "patterns/spelling/forms.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cctype>
#include <ranges>
#include <span>

#include "common/little_endian.hpp"
#include "common/utf8.hpp"
#include "output/console.hpp"
#include "output/style.hpp"
#include "strings.hpp"

namespace cli {
namespace {

constexpr std::string_view form_names = "utf-16 json url base64";

/// A shorter pattern leaves so few characters that they would turn up in any base64.
constexpr std::size_t shortest_for_base64 = 6;

constexpr auto signs_that_json_escapes = std::to_array<std::string_view>({
    "",                   // most writers
    "\u2028\u2029",       // PHP
    "<>&",                // writers for HTML
    "<>&\u2028\u2029",    // Go
    "<>&='\u2028\u2029",  // Gson
    "<>&'+`\"",           // .NET
});

constexpr auto signs_that_urls_keep = std::to_array<std::string_view>({
    "-._~",                 // RFC 3986, Python, curl
    "-._",                  // PHP
    "-._*",                 // HTML's forms, Java
    "-._!*()",              // .NET
    "-._~!*()'",            // JavaScript's encodeURIComponent
    "-._~!*()';,?:@&=+$#",  // its encodeURI
    "-._~!*()'$%&+,",       // a password in its URL class
    "-._~$&+,;=",           // a password in Go
    "-._~$&+=:@",           // a part of a path in Go
    "-._~$&+,:;=@",         // a path in Go
});

bool has_form(Form form, std::string_view text) {
  if (form == Form::base64) return text.size() >= shortest_for_base64;
  return form == Form::url || occur::utf8::is_valid(text);
}

bool is_alphanumeric(char byte) { return std::isalnum(static_cast<std::uint8_t>(byte)) != 0; }

/// Appends `count` hex digits. A pattern is written in over a hundred styles, and with fmt a long
/// list took a fifth longer to prepare.
void append_digits(std::string& out, unsigned number, int count, bool in_capitals) {
  const std::string_view digits = in_capitals ? "0123456789ABCDEF" : "0123456789abcdef";
  while (count-- > 0) out += digits[number >> 4 * count & 15];
}

/// Returns the one or two code units that UTF-16 has for a character.
std::u16string utf16_units_of(char32_t code) {
  if (code < 0x10000) return {static_cast<char16_t>(code)};
  return {static_cast<char16_t>(0xd800 + ((code - 0x10000) >> 10)),
          static_cast<char16_t>(0xdc00 + (code & 0x3ff))};
}

std::string in_utf16(std::string_view text, bool is_big_endian) {
  std::string out;
  occur::utf8::each_character(text, [&](char32_t code) {
    for (const unsigned unit : utf16_units_of(code))
      out += occur::little_endian_bytes(is_big_endian ? unit << 8 | unit >> 8 : unit, 2);
  });
  return out;
}

/// What a writer of JSON may choose.
struct JsonStyle {
  std::string_view signs_as_units;
  bool keeps_to_ascii;
  bool escapes_slash;
  bool has_capitals;
};

std::string in_json(std::string_view text, JsonStyle style) {
  constexpr std::string_view meanings = "\"\\\b\f\n\r\t/";
  constexpr std::string_view letters = "\"\\bfnrt/";
  std::string out;
  while (!text.empty()) {
    const auto byte = static_cast<std::uint8_t>(text.front());
    const std::size_t kind = meanings.find(text.front());
    const bool has_letter = kind != std::string_view::npos && (byte != '/' || style.escapes_slash);
    const auto [code, size] = occur::utf8::first_character(text);
    const std::string_view character = text.substr(0, size);
    if (contains(style.signs_as_units, character) || (byte < ' ' && !has_letter) ||
        (byte > '~' && style.keeps_to_ascii)) {
      for (const unsigned unit : utf16_units_of(code))
        append_digits(out += "\\u", unit, 4, style.has_capitals);
    } else {
      has_letter ? (out += '\\') += letters[kind] : out += character;
    }
    text.remove_prefix(size);
  }
  return out;
}

/// What a writer of URLs may choose.
struct UrlStyle {
  std::string_view kept_signs;
  bool has_plus;
  bool keeps_slash;
  bool has_capitals;
};

std::string in_url(std::string_view text, UrlStyle style) {
  std::string out;
  for (const char byte : text) {
    if (is_alphanumeric(byte) || contains(style.kept_signs, byte) ||
        (byte == '/' && style.keeps_slash)) {
      out += byte;
    } else if (byte == ' ' && style.has_plus) {
      out += '+';
    } else {
      append_digits(out += '%', static_cast<std::uint8_t>(byte), 2, style.has_capitals);
    }
  }
  return out;
}

/// Returns the characters whose six bits all come from the text, if `before` bytes precede it.
std::string in_base64(std::string_view text, std::size_t before, std::string_view last_digits) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  const auto byte_at = [&](std::size_t at) -> unsigned {
    return at < text.size() ? static_cast<std::uint8_t>(text[at]) : 0;
  };
  std::string out;
  for (std::size_t bit = (6 - 8 * before % 6) % 6; bit + 6 <= 8 * text.size(); bit += 6) {
    const unsigned six = (byte_at(bit / 8) << 8 | byte_at(bit / 8 + 1)) >> (10 - bit % 8) & 63;
    out += six < digits.size() ? digits[six] : last_digits[six - digits.size()];
  }
  return out;
}

/// Returns the text as each style writes it. A style is one of the sets of signs, with any answers
/// to its three yes-or-no choices.
template <class WriterStyle>
std::vector<std::string> in_each_style(std::string (*write)(std::string_view, WriterStyle),
                                       std::string_view text,
                                       std::span<const std::string_view> sets_of_signs) {
  std::vector<std::string> all;
  if (std::ranges::all_of(text, is_alphanumeric)) return all;
  for (const std::string_view signs : sets_of_signs) {
    for (unsigned choices = 0; choices < 8; ++choices)
      all.push_back(write(text, {signs, (choices & 1) != 0, (choices & 2) != 0, choices >= 4}));
  }
  return all;
}

/// Returns the flag under which the form would not be exact, or "".
std::string_view obstacle_to(Form form, bool is_ascii, occur::Options options,
                             const Decoding& decoding) {
  if (options.fold != occur::Fold::none) return "--fold, or an index that has one";
  if (decoding.fasta) return "--fasta";
  if (decoding.normalizes) return "--normalize";
  // -w cannot work in these forms: an escape hides a match's true neighbour, and most pairs of
  // bytes in a binary file read as a wide letter.
  if (options.whole_words) return "-w";
  if (options.ignore_case && form == Form::base64) return "-i (--ignore-case)";
  if (options.ignore_case && !is_ascii) return "-i (--ignore-case), unless all patterns are ASCII";
  if (is_wide(form) && decoding.records) return "--jsonl, --field or --id, whose values are UTF-8";
  if (is_wide(form) && decoding.encoding.is_given() && !is_ascii)
    return "--encoding, unless all patterns are ASCII";
  return "";
}

}  // namespace

std::string_view name_of(Form form) {
  constexpr auto names =
      std::to_array<std::string_view>({"plain", "utf-16", "utf-16", "json", "url", "base64"});
  return names.at(static_cast<std::size_t>(form));
}

Flag also_flag(Forms& forms) {
  const auto add = [&forms](const std::string& names) {
    if (names.empty()) choice_among(form_names, "");
    for (const auto word : std::views::split(names, ',')) {
      const std::size_t number = choice_among(form_names, {word.begin(), word.end()});
      forms.insert(std::array{Form::utf16_le, Form::json, Form::url, Form::base64}.at(number));
      if (number == 0) forms.insert(Form::utf16_be);
    }
  };
  return {0,
          "also",
          "LIST",
          "Also find other spellings. LIST has any of utf-16, json, url and base64, with commas.",
          add,
          form_names};
}

void check_forms(const Forms& forms, const PatternSet& patterns, occur::Options options,
                 const Decoding& decoding) {
  if (patterns.has_open_positions()) {
    const std::string_view flag = !forms.empty()                      ? "--also"
                                  : options.ignore_case               ? "-i (--ignore-case)"
                                  : options.fold != occur::Fold::none ? "--fold"
                                                                      : "";
    if (!flag.empty()) throw UsageFailure("? in a hex pattern does not go with {}", flag);
  }
  for (const Form form : forms) {
    const std::string_view obstacle =
        obstacle_to(form, occur::utf8::is_ascii(patterns.bytes()), options, decoding);
    if (!obstacle.empty())
      throw UsageFailure("--also {} does not go with {}", name_of(form), obstacle);
  }
  for (const Form form : forms) {
    const auto lacking = static_cast<std::uint64_t>(std::ranges::count_if(
        patterns.all(), [&](std::string_view pattern) { return !has_form(form, pattern); }));
    if (lacking == 0 || form == Form::utf16_be) continue;
    console::message(fmt::format("warning: --also {} leaves out {}, since it needs {}",
                                 name_of(form), amount(lacking, "pattern"),
                                 form == Form::base64 ? "six bytes or more" : "UTF-8"));
  }
}

std::vector<std::string> spelled_in(Form form, std::string_view text) {
  if (!has_form(form, text)) return {};
  if (is_wide(form)) return {in_utf16(text, form == Form::utf16_be)};
  if (form == Form::json) return in_each_style(in_json, text, signs_that_json_escapes);
  if (form == Form::url) return in_each_style(in_url, text, signs_that_urls_keep);
  assert(form == Form::base64);
  std::vector<std::string> all;
  for (const std::string_view last_digits : {"+/", "-_"}) {
    for (std::size_t before = 0; before < 3; ++before)
      all.push_back(in_base64(text, before, last_digits));
  }
  return all;
}

}  // namespace cli
