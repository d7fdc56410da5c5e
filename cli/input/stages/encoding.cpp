#include "input/stages/encoding.hpp"

#include <algorithm>
#include <array>
#include <occur/match.hpp>

#include "common/utf8.hpp"
#include "failure.hpp"
#include "input/stages/iconv.hpp"
#include "strings.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// The mark of UTF-32LE starts with that of UTF-16LE, so it is tested first.
constexpr auto marks = std::to_array<ByteOrderMark>({
    {occur::utf8::byte_order_mark, utf8_name},
    {"\xff\xfe\0\0"sv, "UTF-32LE"},
    {"\0\0\xfe\xff"sv, "UTF-32BE"},
    {"\xff\xfe", "UTF-16LE"},
    {"\xfe\xff", "UTF-16BE"},
});

/// Python's names that iconv does not know in any spelling, and those that the stages look for.
constexpr auto aliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"utf8", ""},
    {"utf8sig", ""},
    {"u8", ""},
    {"utf", ""},
    {"cp65001", ""},
    {"utf16", "UTF-16"},
    {"u16", "UTF-16"},
    {"utf16le", "UTF-16LE"},
    {"utf16be", "UTF-16BE"},
    {"utf32", "UTF-32"},
    {"u32", "UTF-32"},
    {"utf32le", "UTF-32LE"},
    {"utf32be", "UTF-32BE"},
    {"latin", "LATIN1"},
    {"8859", "LATIN1"},
    {"646", "ASCII"},
    {"usascii", "ASCII"},
    {"macroman", "MACINTOSH"},
    {"maciceland", "MAC-IS"},
    {"maclatin2", "MAC-CENTRALEUROPE"},
    {"maccentraleurope", "MAC-CENTRALEUROPE"},
    {"shiftjis", "SHIFT_JIS"},
    {"sjis", "SHIFT_JIS"},
    {"csshiftjis", "SHIFT_JIS"},
    {"shiftjis2004", "SHIFT_JISX0213"},
    {"sjis2004", "SHIFT_JISX0213"},
    {"shiftjisx0213", "SHIFT_JISX0213"},
    {"eucjis2004", "EUC-JISX0213"},
    {"932", "CP932"},
    {"mskanji", "CP932"},
    {"ms949", "CP949"},
    {"ms950", "CP950"},
    {"kz1048", "RK1048"},
    {"ptcp154", "PT154"},
    {"iso2022jp2004", "ISO-2022-JP-3"},
    {"cp1140", "IBM1140"},
});

/// Python joins the parts of a name with underscores, and puts fewer of them.
std::string iconv_name(const std::string& name) {
  // iconv's "" and "//IGNORE" would lose bytes in silence.
  if (name.empty() || contains(name, '/')) throw Failure("'{}' is not an encoding", name);
  const std::string plain = squeezed(name);
  for (const auto& [alias, known] : aliases) {
    if (plain == alias) return std::string(known);
  }
  std::string dashed = name;
  std::ranges::replace(dashed, '_', '-');
  for (const std::string& spelling : {name, dashed, plain, "cp" + plain}) {
    if (!plain.empty() && Iconv::knows(spelling)) return spelling;
  }
  throw Failure("'{}' is not a known encoding; 'iconv -l' lists them", name);
}

}  // namespace

ByteOrderMark mark_of(std::string_view head) {
  const auto* const found = std::ranges::find_if(
      marks, [&](const ByteOrderMark& mark) { return head.starts_with(mark.bytes); });
  return found == marks.end() ? ByteOrderMark{} : *found;
}

bool may_grow_into_mark(std::string_view head) {
  return std::ranges::any_of(marks, [&](const ByteOrderMark& mark) {
    return head.size() < mark.bytes.size() && mark.bytes.starts_with(head);
  });
}

EncodingChoice EncodingChoice::of(const std::string& name) {
  if (name == "auto") return {"cp1252", true};
  if (name.starts_with("auto:")) return {iconv_name(name.substr(5)), true};
  return {iconv_name(name), false};
}

std::size_t unit_size(const std::string& encoding) {
  if (encoding.empty()) return 1;
  const std::string name = squeezed(encoding);
  if (name.starts_with("utf32") || name.starts_with("ucs4")) return 4;
  return name.starts_with("utf16") || name.starts_with("ucs2") ? 2 : 1;
}

std::string squeezed(std::string_view name) {
  std::string plain = occur::fold_case(name);
  std::erase_if(plain, [](char byte) { return byte == '-' || byte == '_' || byte == ' '; });
  return plain;
}

}  // namespace cli
