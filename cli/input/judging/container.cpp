#include "input/judging/container.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "common/little_endian.hpp"
#include "input/judging/looks.hpp"
#include "input/stages/compression.hpp"
#include "strings.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// A tar header has no signature in its oldest form, but it has a checksum.
bool is_tar(std::string_view head) {
  if (head.size() < 512 || (head[155] != ' ' && head[155] != '\0')) return false;
  std::string_view field = head.substr(148, 8);
  field.remove_prefix(std::min(field.find_first_not_of(' '), field.size()));
  unsigned told = 0;
  if (std::from_chars(field.data(), field.data() + field.size(), told, 8).ec != std::errc())
    return false;
  unsigned sum = 0;
  for (std::size_t i = 0; i < 512; ++i)
    sum += i >= 148 && i < 156 ? unsigned{' '} : static_cast<std::uint8_t>(head[i]);
  return sum == told && contains(head.substr(0, 512), '\0');
}

/// The header is digits or, in the oldest form, 16-bit numbers. A name with a NUL follows it.
bool is_cpio(std::string_view head) {
  if (head.starts_with("\xc7\x71") && head.size() > 26) {
    const std::size_t name_size = occur::little_endian(head.substr(20, 2));
    return name_size > 1 && head.find('\0', 26) == 25 + name_size;
  }
  const std::size_t size = head.starts_with("070707")                                 ? 76
                           : head.starts_with("070701") || head.starts_with("070702") ? 110
                                                                                      : 0;
  return size > 0 && head.find_first_not_of("0123456789abcdefABCDEF") >= size &&
         contains(head, '\0');
}

}  // namespace

Container container_of(std::string_view head, std::string_view path) {
  using enum ContainerKind;
  static constexpr auto signatures = std::to_array<std::pair<std::string_view, Container>>({
      {zip_member_signature, {archive, "zip"}},
      {split_zip_signature, {archive, "zip"}},
      {"PK00PK\3\4", {archive, "zip"}},  // It was to be split, but fitted in one part.
      {seven_zip_signature, {archive, "7z"}},
      {"!<arch>\n", {archive, "ar"}},
      {"Rar!\x1a\x07", {unreadable, "RAR"}},
      {"MSCF\0\0\0\0"sv, {unreadable, "Microsoft cabinet"}},
      {"\x89LZO\0"sv, {unreadable, "lzop"}},
      {"\xff\6\0\0sNaPpY"sv, {unreadable, "Snappy"}},
      {"\xed\xab\xee\xdb", {unreadable, "RPM"}},
  });
  for (const auto& [signature, container] : signatures) {
    if (head.starts_with(signature)) return container;
  }
  // The third byte has the width of the codes, from 9 to 16 bits.
  if (head.size() > 2 && head.starts_with("\x1f\x9d") && (head[2] & 0x7f) >= 9 &&
      (head[2] & 0x7f) <= 16)
    return {compression, "compress"};
  if (const std::string_view name = compression_of(head, path); !name.empty())
    return {compression, name};
  if (is_tar(head)) return {archive, "tar"};
  if (is_cpio(head)) return {archive, "cpio"};
  if (path.ends_with(".br") && (!looks_like_text(head) || !looks_like_utf8(head)))
    return {unreadable, "Brotli"};
  return {};
}

}  // namespace cli
