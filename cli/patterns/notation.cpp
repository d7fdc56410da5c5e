#include "patterns/notation.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "common/utf8.hpp"
#include "failure.hpp"
#include "output/escape.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// The byte that the first two characters give in hex.
std::optional<char> hex_byte(std::string_view digits) {
  std::uint8_t byte = 0;
  if (digits.size() < 2) return std::nullopt;
  const char* const end = &digits[1] + 1;
  if (std::from_chars(digits.data(), end, byte, 16).ptr != end) return std::nullopt;
  return static_cast<char>(byte);
}

[[noreturn]] void refuse_hex(std::string_view written) {
  if (written.find_first_of("[(|~") != std::string_view::npos) {
    throw Failure(
        "'{}' is not hex: occur is exact, and has no jumps, choices or regular expressions; write "
        "?? for each byte of a gap, and a pattern for each choice",
        excerpt(written));
  }
  throw Failure("'{}' is not hex: each byte takes two of 0-9 a-f ?", excerpt(written));
}

/// Accepts hex as it is pasted from YARA, Wireshark, C or Python.
Pattern decode_hex(std::string_view written) {
  constexpr std::string_view separators = " \t\r\n:,";
  std::string_view rest = trimmed(written, separators);
  if (rest.starts_with('{') && rest.ends_with('}')) rest = rest.substr(1, rest.size() - 2);
  Pattern pattern;
  while (!(rest = trimmed(rest, separators)).empty()) {
    if (rest.starts_with("0x") || rest.starts_with("0X") || rest.starts_with("\\x"))
      rest.remove_prefix(2);
    std::string digits(rest.substr(0, 2));
    const int mask = (digits.starts_with('?') ? 0 : 0xf0) | (digits.ends_with('?') ? 0 : 0x0f);
    std::ranges::replace(digits, '?', '0');
    const std::optional<char> byte = hex_byte(digits);
    if (!byte) refuse_hex(written);
    pattern.bytes += *byte;
    pattern.mask += static_cast<char>(mask);
    rest.remove_prefix(2);
  }
  if (pattern.mask.find_first_not_of('\xff') == std::string::npos) return {pattern.bytes};
  if (pattern.mask.find('\xff') == std::string::npos)
    throw Failure("'{}' needs one whole byte, without ?", excerpt(written));
  return pattern;
}

std::string decode_escapes(std::string_view written) {
  constexpr std::string_view letters = "nrt0\\";
  constexpr std::string_view meanings("\n\r\t\0\\", letters.size());
  std::string bytes;
  std::string_view rest = written;
  for (std::size_t slash = 0; (slash = rest.find('\\')) != std::string_view::npos;) {
    bytes += rest.substr(0, slash);
    rest.remove_prefix(slash + 1);
    const std::size_t kind = rest.empty() ? std::string_view::npos : letters.find(rest.front());
    const std::optional<char> byte =
        rest.starts_with('x') ? hex_byte(rest.substr(1)) : std::nullopt;
    if (kind == std::string_view::npos && !byte) {
      throw Failure(R"(bad escape '\{}' in '{}': use \n \r \t \0 \\ or \xNN)",
                    rest.substr(0, rest.starts_with('x') ? 3 : occur::utf8::ceil(rest, 1)),
                    excerpt(written));
    }
    bytes += byte ? *byte : meanings[kind];
    rest.remove_prefix(byte ? 3 : 1);
  }
  return bytes += rest;
}

}  // namespace

std::string excerpt(std::string_view pattern) {
  constexpr std::size_t most = 60;
  if (pattern.size() <= most) return std::string(pattern);
  return fmt::format("{}…", pattern.substr(0, occur::utf8::floor(pattern, most)));
}

Flags notation_flags(Notation& notation) {
  const auto choose = [&notation](Notation chosen) {
    return [&notation, chosen](const std::string& /*none*/) {
      if (notation != Notation::plain && notation != chosen) {
        throw Failure("--hex and --escapes exclude each other");
      }
      notation = chosen;
    };
  };
  return {
      {0, "hex", "", "Patterns are hex bytes, and ? is any digit, as in 'e8 ?? 5?'. Implies --raw.",
       choose(Notation::hex)},
      {0, "escapes", "", R"(Patterns may use \n \r \t \0 \\ and \xNN.)", choose(Notation::escapes)},
  };
}

Pattern decode(std::string_view written, Notation notation) {
  if (notation == Notation::hex) return decode_hex(written);
  return {notation == Notation::plain ? std::string(written) : decode_escapes(written)};
}

std::string in_hex(const Pattern& pattern) {
  std::string digits;
  append_hex(digits, pattern.bytes);
  for (std::size_t at = 0; at < 2 * pattern.mask.size(); ++at) {
    if ((pattern.mask[at / 2] & (at % 2 == 0 ? 0xf0 : 0x0f)) == 0) digits[at] = '?';
  }
  return digits;
}

}  // namespace cli
