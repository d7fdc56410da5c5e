#include "input/judging/looks.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "common/little_endian.hpp"
#include "common/utf8.hpp"
#include "newlines.hpp"
#include "strings.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;
constexpr std::size_t absent = std::string_view::npos;

/// Some control characters are normal in text: logs have escapes and backspaces, and DOS files end
/// with 0x1A.
bool is_odd_control(std::uint32_t code) {
  return code < ' ' && (code < '\b' || code > '\r') && code != 0x1b && code != 0x1a;
}

/// The blocks of Unicode that everyday text draws on. They hold two thirds of all 16-bit numbers,
/// so other data soon has a unit outside them.
bool is_everyday(std::uint32_t code) {
  return (code < 0x2e00 && !is_odd_control(code) && (code < 0x7f || code >= 0xa0)) ||
         (code >= 0x3000 && code < 0x3400) || (code >= 0x4e00 && code < 0xa000) ||
         (code >= 0xac00 && code < 0xd7a4) || (code >= 0xfb00 && code < 0xfffe) ||
         (code >= 0x10000 && code < 0x30000);
}

struct WideEncoding {
  std::string_view name;
  std::size_t unit_size;
  bool is_big_endian;
};

constexpr auto wide_encodings = std::to_array<WideEncoding>(
    {{"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}, {"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}});

/// Counts the kinds of character that the bytes would be in UTF-16 or UTF-32.
struct Census {
  Census(std::string_view bytes, const WideEncoding& wide) {
    const auto unit_at = [&](std::size_t at) {
      const auto unit =
          static_cast<std::uint32_t>(occur::little_endian(bytes.substr(at, wide.unit_size)));
      return wide.is_big_endian ? __builtin_bswap32(unit) >> (32 - 8 * wide.unit_size) : unit;
    };
    for (std::size_t at = 0; at + wide.unit_size <= bytes.size(); at += wide.unit_size, ++units) {
      std::uint32_t code = unit_at(at);
      if (wide.unit_size == 2 && code >> 10 == 0xd800 >> 10) {
        if (at + 4 > bytes.size()) break;
        if (unit_at(at + 2) >> 10 == 0xdc00 >> 10) {
          code = 0x10000 + ((code & 0x3ff) << 10);
          at += 2;
        }
      }
      if (is_odd_control(code) || code >> 11 == 0xd800 >> 11 || code > 0x10ffff) ++impossible;
      if (!is_everyday(code)) ++unusual;
      if (code < 0x7f && !is_odd_control(code)) ++ascii;
      if (code == ' ' || code == '\n' || code == '\r' || code == '\t' || code == ',') ++separators;
      // Kana are not counted as printable pairs, though their high byte, 0x30, is the digit 0.
      const auto is_printable = [](std::uint32_t byte) { return byte >= ' ' && byte < 0x7f; };
      if (is_printable(code >> 8) && is_printable(code & 0xff) && code >> 8 != '0')
        ++printable_pairs;
    }
  }

  std::size_t units = 0;
  std::size_t impossible = 0;
  std::size_t unusual = 0;
  std::size_t ascii = 0;
  std::size_t separators = 0;
  std::size_t printable_pairs = 0;
};

/// In any script, wide text has spaces, digits or line ends: ASCII with a zero beside it.
bool is_convincing(const Census& census) {
  constexpr std::size_t short_text = 64;
  if (census.impossible > 0 || census.unusual > census.units / 100) return false;
  // Words of ASCII with a NUL after each would pass for Chinese.
  if (census.printable_pairs > 0 &&
      5 * census.printable_pairs > 2 * (census.units - census.ascii) + 5)
    return false;
  // A table of 16-bit numbers has no separators.
  if (census.units > short_text)
    return census.separators > census.units / 512 || 10 * census.ascii > 9 * census.units;
  return census.ascii >= 3 || (census.ascii == 2 && census.units == 2 && census.separators > 0) ||
         (census.separators > 0 && census.units >= 6);
}

/// Whether a log line's prefix has a time of day, or starts with a year or a count of seconds.
bool has_time(std::string_view text) {
  std::string shape(text);
  std::ranges::replace_if(shape, [](char byte) { return byte >= '0' && byte <= '9'; }, '0');
  return contains(shape, "00:00") || shape.starts_with("0000");
}

/// A log may start with a bracket too, but has a time or a word behind it.
bool starts_as_json(std::string_view text) {
  if (text.starts_with('"')) {
    const std::string_view line = trimmed(text.substr(0, text.find('\n')), "\r");
    return line.ends_with('"') && !contains(line, R"(",")") && !contains(line, R"(";")");
  }
  const std::size_t inner = text.find_first_not_of("{[ \t\r\n");
  if (inner == 0 || inner == absent) return false;
  const std::string_view line = trimmed(text.substr(0, text.find('\n')), " \t\r");
  return text[inner] == '"' || text[inner] == '}' ||
         (text.starts_with('[') && line.ends_with(']') && contains(line, '"'));
}

}  // namespace

bool looks_like_text(std::string_view head) {
  const auto controls = std::ranges::count_if(
      head, [](char byte) { return is_odd_control(static_cast<std::uint8_t>(byte)); });
  return !contains(head, '\0') && 64 * controls <= std::ssize(head) && !packed_format_of(head);
}

bool looks_like_utf8(std::string_view head) {
  return head.size() - occur::utf8::valid_prefix(head) < occur::utf8::longest_character;
}

std::string_view wide_encoding_of(std::string_view head) {
  if (!contains(head, '\0')) return "";
  // UTF-8 beyond ASCII with NULs between its words would pass for Korean.
  if (!occur::utf8::is_ascii(head) && looks_like_utf8(head) && head.size() > 64) return "";
  std::string_view best;
  std::size_t most_ascii = 0;
  for (const WideEncoding& wide : wide_encodings) {
    if (Census(head.substr(0, 64), wide).impossible > 0)
      continue;  // This spares binary files the slower tests.
    if (const Census census(head, wide); is_convincing(census) && census.ascii > most_ascii) {
      best = wide.name;
      most_ascii = census.ascii;
    }
  }
  return best;
}

std::string_view byte_order_of(std::string_view head, std::size_t unit_size) {
  const WideEncoding* const little = &wide_encodings[unit_size == 4 ? 0 : 2];
  const auto score = [&](const WideEncoding& wide) {
    const Census census(head, wide);
    return static_cast<std::ptrdiff_t>(census.ascii) - static_cast<std::ptrdiff_t>(census.unusual);
  };
  return score(little[1]) > score(little[0]) ? little[1].name : little[0].name;
}

bool belies_its_mark(std::string_view head, std::string_view encoding) {
  const Census census(head, *std::ranges::find(wide_encodings, encoding, &WideEncoding::name));
  return census.impossible > census.units / 200 && census.unusual > census.separators;
}

PackedFormat packed_format_of(std::string_view head) {
  constexpr std::string_view as_table =
      "read it with pyarrow, and give its columns to occur's Python module";
  if (trimmed(head.substr(0, 64), " \r\n").starts_with("%PDF-"))
    return {"PDF", "'pdftotext FILE -' prints its text"};
  if (head.starts_with("Obj\1")) return {"Avro", "'fastavro FILE' prints its records"};
  if (head.starts_with("ARROW1\0\0"sv)) return {"Arrow", as_table};
  // Arrow's streams have no signature. They start with a marker, a size that is a multiple of 8,
  // and a small offset.
  if (head.size() > 12 && head.starts_with("\xff\xff\xff\xff") && (head[4] & 7) == 0 &&
      head[7] == '\0' && occur::little_endian(head.substr(8, 4)) - 4 < 32)
    return {"Arrow", as_table};
  // Plain text could start with these signatures too, so a NUL must follow soon.
  const auto starts_binary = [&](std::string_view signature) {
    return head.starts_with(signature) && contains(head.substr(0, 512), '\0');
  };
  if (starts_binary("PAR1")) return {"Parquet", as_table};
  if (starts_binary("ORC")) return {"ORC", as_table};
  return {};
}

JsonShape json_shape_of(std::string_view head) {
  constexpr int most_lines = 8;  // A log may start with a banner.
  std::string narrow(head);
  std::erase(narrow, '\0');
  std::string_view rest = trimmed(narrow, " \t\r\n");
  const std::string_view first = trimmed(rest.substr(0, rest.find('\n')), " \t\r");
  if (starts_as_json(rest)) {
    const std::string_view second = rest.substr(line_end(rest, 0));
    const bool is_open = first.ends_with('{') || first.ends_with('[') || first.ends_with(',');
    const bool is_spread =
        trimmed(first, "{[ ").empty() || second.starts_with(' ') || second.starts_with('\t');
    if (!is_open || !is_spread) return {true};
    return {true, first.starts_with('[') ? "jq -c .[]" : "jq -c ."};
  }
  for (int lines = 0; lines < most_lines && !rest.empty(); ++lines) {
    const std::string_view line = trimmed(rest.substr(0, line_end(rest, 0)), " \t\r\n");
    const std::string_view object = line.substr(std::min(line.find("{\""), line.size()));
    const bool is_whole_line = object.size() == line.size();
    if (contains(object, "\":") &&
        (is_whole_line ||
         (object.ends_with('}') && has_time(line.substr(0, line.size() - object.size())))))
      return {true};
    rest.remove_prefix(line_end(rest, 0));
  }
  return {};
}

bool looks_like_script(std::string_view head) { return head.starts_with("#!"); }

bool looks_like_index(std::string_view head) { return head.starts_with("\x89occur\r\n"); }

std::string_view first_sequence_of(std::string_view head) {
  if (!head.starts_with('>') && !head.starts_with('@')) return {};
  head.remove_prefix(std::min(head.find('\n'), head.size() - 1) + 1);
  const std::string_view line = head.substr(0, head.find_first_of("\r\n"));
  const auto only = [&](std::string_view letters) {
    return line.find_first_not_of(letters) == std::string_view::npos;
  };
  // A quoted email starts with > too, so the next line must look like a sequence and not like a
  // word.
  const bool is_sequence =
      (line.size() >= 4 && only("ACGTUNacgtun")) ||
      (line.size() >= 30 && only("ABCDEFGHIJKLMNOPQRSTUVWXYZacgtunrykmswbdhv*-"));
  return is_sequence ? line : "";
}

bool looks_like_nucleotides(std::string_view letters) {
  const auto bases =
      std::ranges::count_if(letters, [](char letter) { return contains("ACGTUNacgtun", letter); });
  return !letters.empty() && 10 * bases >= 9 * std::ssize(letters);
}

}  // namespace cli
