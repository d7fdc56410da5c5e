#include "patterns/notation.hpp"

#include <charconv>
#include <optional>

#include "failure.hpp"
#include "utf8.hpp"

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

std::string decode_hex(std::string_view written) {
  std::string bytes;
  for (std::string_view rest = written; !rest.empty();) {
    if (std::string_view(" \t\r\n").find(rest.front()) != std::string_view::npos) {
      rest.remove_prefix(1);
      continue;
    }
    if (rest.starts_with("0x") || rest.starts_with("0X")) rest.remove_prefix(2);
    const std::optional<char> byte = hex_byte(rest);
    if (!byte) throw Failure("'{}' is not hex: each byte takes two of 0-9 a-f", excerpt(written));
    bytes += *byte;
    rest.remove_prefix(2);
  }
  return bytes;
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
                    rest.substr(0, rest.starts_with('x') ? 3 : utf8::ceil(rest, 1)),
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
  return fmt::format("{}…", pattern.substr(0, utf8::floor(pattern, most)));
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
      {0, "hex", "", "Patterns are hex bytes; spaces and 0x are allowed. Implies --raw.",
       choose(Notation::hex)},
      {0, "escapes", "", R"(Patterns may use \n \r \t \0 \\ and \xNN.)", choose(Notation::escapes)},
  };
}

std::string decode(std::string_view written, Notation notation) {
  if (notation == Notation::plain) return std::string(written);
  return notation == Notation::hex ? decode_hex(written) : decode_escapes(written);
}

}  // namespace cli
