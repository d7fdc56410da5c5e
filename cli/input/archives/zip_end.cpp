#include "input/archives/zip_end.hpp"

#include <algorithm>

#include "input/archives/zip_records.hpp"

namespace cli {
namespace {

/// Programs that read zips hold the signature too. So a record counts only if it leads to a
/// directory, or if it is sound and ends the bytes.
std::optional<ZipEnd> zip_end_at(Stored& stored, std::uint64_t at) {
  const std::string record = stored.copy(at, at + end_record.size);
  if (!end_record.starts(record)) return std::nullopt;
  ZipEnd zip{.end = at + end_record.size + zip_field(record, 20, 2)};
  std::uint64_t earlier_parts = zip_field(record, 4, 2);
  std::uint64_t members = zip_field(record, 10, 2);
  std::uint64_t directory_size = zip_field(record, 12, 4);
  std::uint64_t directory_offset = zip_field(record, 16, 4);
  constexpr std::uint64_t widening = wide_end_record.size + locator_record.size;
  const std::string wide = at < widening ? "" : stored.copy(at - widening, at);
  if (wide_end_record.starts(wide)) {
    at -= wide.size();
    earlier_parts = zip_field(wide, 16, 4);
    members = zip_field(wide, 32, 8);
    directory_size = zip_field(wide, 40, 8);
    directory_offset = zip_field(wide, 48, 8);
  }
  if (earlier_parts == 0 && directory_size <= at && directory_offset <= at - directory_size) {
    const std::uint64_t directory = at - directory_size;
    const std::string first = stored.copy(directory, directory + directory_record.size);
    if (directory_record.starts(first)) {
      zip.is_whole = true;
      zip.origin = directory - directory_offset;
      // If its offset is not at hand, all before the directory counts as a prefix too.
      const std::uint64_t offset = member_offset_in(first);
      zip.first_member =
          offset < std::min(directory_offset, wide_offset) ? zip.origin + offset : directory;
      zip.directory = directory;
      zip.directory_end = at;
      return zip;
    }
  }
  const bool is_sound = members > 0 && members <= directory_size / directory_record.size;
  return is_sound && zip.end == stored.size() ? std::optional(zip) : std::nullopt;
}

}  // namespace

std::optional<ZipEnd> ZipEnd::last_in(Stored& stored) {
  constexpr std::uint64_t longest_comment = 0xffff;
  const std::uint64_t size = stored.size().value();
  const std::uint64_t start = size - std::min(size, end_record.size + longest_comment);
  const std::string tail = stored.copy(start, size);
  std::optional<ZipEnd> last;
  for (std::size_t at = 0; (at = tail.find(end_record.signature, at)) != std::string::npos; ++at) {
    if (const std::optional<ZipEnd> zip = zip_end_at(stored, start + at)) last = zip;
  }
  return last;
}

std::uint64_t end_of_zip_directory(Stored& stored, std::uint64_t start) {
  constexpr std::size_t step = stream_memory / 2;
  for (;; start += step) {
    const std::string bytes = stored.copy(start, start + step + end_record.size - 1);
    if (bytes.size() < end_record.size) throw Failure("the zip data is cut short");
    const std::size_t at = bytes.find(end_record.signature);
    if (at <= bytes.size() - end_record.size)
      return start + at + end_record.size + zip_field(bytes, at + 20, 2);
  }
}

bool ends_as_zip(std::string_view last_bytes) {
  if (last_bytes.size() <= end_record.size) return false;
  const std::string_view record = last_bytes.substr(last_bytes.size() - end_record.size);
  return end_record.starts(record) && zip_field(record, 20, 2) == 0;
}

}  // namespace cli
