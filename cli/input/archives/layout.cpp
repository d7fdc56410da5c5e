#include "input/archives/layout.hpp"

#include <lzma.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "common/little_endian.hpp"
#include "input/judging/looks.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// How much of a program's start is searched for a payload.
constexpr std::size_t longest_program = std::size_t{1} << 20;

/// A script, an executable or a Java module.
bool is_program(std::string_view head) {
  return looks_like_script(head) || head.starts_with("\177ELF") || head.starts_with("JM\1") ||
         (head.starts_with("MZ") && contains(head, '\0'));
}

/// The header of a 7z has a checksum, and the offset and size of the table at its end.
std::optional<ArchiveLayout> first_seven_zip(std::string_view front) {
  constexpr std::size_t header_size = 32;
  for (std::size_t at = 0; (at = front.find(seven_zip_signature, at)) != std::string_view::npos;
       ++at) {
    const std::string_view header = front.substr(at, header_size);
    if (header.size() < header_size) break;
    const std::string_view checked = header.substr(12);
    if (lzma_crc32(reinterpret_cast<const std::uint8_t*>(checked.data()), checked.size(), 0) !=
        occur::little_endian(header.substr(8, 4)))
      continue;
    const auto number = [&](std::size_t from) {
      return std::min(occur::little_endian(checked.substr(from, 8)), no_end / 4);
    };
    return ArchiveLayout{"7z", at, at + header_size + number(0) + number(8)};
  }
  return std::nullopt;
}

/// A payload starts a line, and the script before it has no NUL.
std::optional<ArchiveLayout> payload_of_script(std::string_view front) {
  const std::size_t first_nul = front.find('\0');
  if (first_nul == std::string_view::npos) return std::nullopt;
  for (std::size_t at = 0; (at = front.find('\n', at)) < first_nul;) {
    const Container container = container_of(front.substr(++at, 1024));
    if (container.name == "7z") return first_seven_zip(front);
    if (container) return ArchiveLayout{container.name, at};
  }
  return std::nullopt;
}

std::optional<ArchiveLayout> layout_by_front(std::string_view front, Container container) {
  if (container.name == "7z") {
    const std::optional<ArchiveLayout> sound = first_seven_zip(front);
    if (sound && sound->start == 0) return sound;
  }
  if (container) return ArchiveLayout{container.name};
  if (looks_like_script(front)) return payload_of_script(front);
  return is_program(front) ? first_seven_zip(front) : std::nullopt;
}

ArchiveLayout layout_of(const ZipEnd& zip, ArchiveBytes& bytes) {
  // Before its first member, a zip may have a signature of splitting, or members that were deleted.
  // Those belong to the zip, and are not a prefix.
  const bool starts_at_origin =
      container_of(bytes.copy(zip.origin, zip.origin + split_zip_signature.size())).name == "zip";
  return {.format = "zip",
          .start = zip.origin,
          .prefix_end = starts_at_origin ? zip.origin : zip.first_member,
          .zip = zip};
}

/// Whether the path is named like a part of a split archive: x.z01 for zip, or x.7z.001 for 7-Zip.
/// A part in the middle has no signature, so only its name shows what it is.
bool is_named_as_part(std::string_view path) {
  const std::string_view stem = path.substr(0, path.find_last_not_of("0123456789") + 1);
  const std::size_t digits = path.size() - stem.size();
  return (digits >= 2 && stem.ends_with(".z")) ||
         (digits >= 3 && (stem.ends_with(".7z.") || stem.ends_with(".zip.")));
}

[[noreturn]] void refuse_part() {
  throw Failure("is only a part of a split archive; join the parts in their order, as with cat");
}

/// A zip is recognised by its end, unless the bytes start as another kind of archive.
std::optional<ArchiveLayout> layout_by_both_ends(std::string_view front, ArchiveBytes& bytes,
                                                 Container container, std::string_view path) {
  const std::optional<ArchiveLayout> by_front = layout_by_front(front, container);
  if (by_front && by_front->format != "zip") {
    if (by_front->format == "7z" && by_front->end > bytes.size() && is_named_as_part(path))
      refuse_part();
    return by_front;
  }
  const std::optional<ZipEnd> zip = ZipEnd::last_in(bytes);
  if (zip && zip->is_whole) return layout_of(*zip, bytes);
  const bool lacks_start = zip && !by_front;
  const bool lacks_end =
      !zip && (front.starts_with(split_zip_signature) ||
               (is_named_as_part(path) && (by_front || !looks_like_text(front))));
  if (lacks_start || lacks_end) refuse_part();
  return by_front;
}

std::string_view peek_up_to(PeekableSource& head, std::size_t size) {
  return head.peek([&](std::string_view seen) { return seen.size() < size; });
}

/// Whether the stream may hold a zip or a 7z.
bool is_worth_holding(std::string_view front, Container container) {
  if (container) return container.name == "zip" || container.name == "7z";
  return is_program(front) && (contains(front, zip_member_signature) || first_seven_zip(front));
}

}  // namespace

std::optional<FoundArchive> find_archive(PeekableSource& head, const File* seekable,
                                         Container container, std::string_view path) {
  assert(!container || container.kind == ContainerKind::archive);
  std::string_view front = peek_up_to(head, 0);
  if (!container && is_program(front)) front = peek_up_to(head, longest_program);
  std::unique_ptr<ArchiveBytes> bytes;
  if (seekable != nullptr) {
    bytes = stored_in_file(*seekable);
  } else if (is_worth_holding(front, container)) {
    const std::string_view held = peek_up_to(head, most_held_archive);
    front = held.substr(0, longest_program);
    if (head.is_whole()) bytes = stored_in_memory(held);
  }
  const std::optional<ArchiveLayout> layout =
      bytes ? layout_by_both_ends(front, *bytes, container, path)
            : layout_by_front(front, container);
  if (!layout) return std::nullopt;
  return FoundArchive{bytes ? std::move(bytes) : stored_in_stream(head), *layout};
}

}  // namespace cli
