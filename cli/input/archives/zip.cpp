// The records that tell where things lie in a zip are read here, as PKWARE's APPNOTE describes
// them. libarchive reads everything else, but does not tell these positions.
#include "input/archives/zip.hpp"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/little_endian.hpp"
#include "input/archives/format_reader.hpp"

namespace cli {
namespace {

/// The part of a record that has a fixed size.
struct ZipRecord {
  [[nodiscard]] bool starts(std::string_view bytes) const {
    return bytes.size() >= size && bytes.starts_with(signature);
  }

  std::string_view signature;
  std::size_t size;
};

/// The directory has one such record for each member.
constexpr ZipRecord directory_record{"PK\1\2", 46};
/// Zip64 puts these two between the directory and the end record.
constexpr ZipRecord wide_end_record{"PK\6\6", 56};
constexpr ZipRecord locator_record{"PK\6\7", 20};
constexpr ZipRecord end_record{"PK\5\6", 22};

std::uint64_t zip_field(std::string_view record, std::size_t at, std::size_t size) {
  return occur::little_endian(record.substr(at, size));
}

/// Stands for an offset that needs more than 32 bits.
constexpr std::uint64_t wide_offset = 0xffffffff;

/// Returns the offset of the member that a directory record describes.
std::uint64_t member_offset_in(std::string_view record) { return zip_field(record, 42, 4); }

/// Reads the end record at an offset. The signature also occurs in programs that read zips. So a
/// record counts only if it leads to a directory, or if it is plausible and ends the bytes.
std::optional<ZipEnd> zip_end_at(ArchiveBytes& stored, std::uint64_t at) {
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
      // If the first member's offset is unusable, all before the directory counts as a prefix too.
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

/// The records that end a zip, in the form of Zip64 so that any offset fits.
std::string zip_end_for(std::uint64_t directory, std::uint64_t size, std::uint64_t members) {
  std::string bytes;
  const auto add = [&](std::uint64_t number, std::size_t width) {
    bytes += occur::little_endian_bytes(number, width);
  };
  bytes += wide_end_record.signature;
  add(wide_end_record.size - 12, 8);  // what is left of this record
  add(0, 12);                         // versions and parts
  for (const std::uint64_t number : {members, members, size, directory}) add(number, 8);
  bytes += locator_record.signature;
  add(0, 4);  // the part that has the record above
  add(directory + size, 8);
  add(1, 4);  // the number of parts
  bytes += end_record.signature;
  add(0, end_record.size - end_record.signature.size());
  return bytes;
}

/// libarchive reads a zip's whole directory first, and damage in one member ends its reader. So
/// each reader is shown a zip that ends after a few records of the directory. A new reader then
/// costs the same in a zip of any size.
class ZipMembers final : public Members {
 public:
  ZipMembers(ArchiveBytes& stored, const ZipEnd& zip) : stored_(stored), zip_(zip) {
    assert(zip.is_whole);
    show_records_from(zip.directory);
  }

  std::optional<Member> next() override {
    damage_ = nullptr;
    if (reader_->is_broken()) show_records_from(records_.at(reader_->headers_read()));
    for (; reader_; show_records_from(records_.back())) {
      try {
        if (std::optional<Member> member = reader_->next()) return member;
      } catch (const Failure&) {
        damage_ = std::current_exception();
        return Member{name_in(records_.at(reader_->headers_read() - 1))};
      }
    }
    return std::nullopt;
  }

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    if (damage_) std::rethrow_exception(damage_);
    return reader_->read(into, wait);
  }

  [[nodiscard]] std::uint64_t used_to() const override { return zip_.end; }

 private:
  /// libarchive sorts the members by their offsets. It is shown only records whose offsets rise, so
  /// that its count of headers tells which record it has come to.
  void show_records_from(std::uint64_t first) {
    constexpr std::size_t most_shown = 256;
    reader_.reset();
    if (first == zip_.directory_end) return;
    stored_.some(first, zip_.directory_end);  // One read then serves all these records.
    records_ = {first};
    for (std::uint64_t least_offset = 0; records_.size() <= most_shown;) {
      const std::uint64_t at = records_.back();
      const std::string record = stored_.copy(at, at + directory_record.size);
      if (!directory_record.starts(record) || member_offset_in(record) < least_offset) break;
      // The name, the extra fields and the comment follow.
      const std::uint64_t end = at + record.size() + zip_field(record, 28, 2) +
                                zip_field(record, 30, 2) + zip_field(record, 32, 2);
      if (end > zip_.directory_end) break;
      records_.push_back(end);
      least_offset = member_offset_in(record) + 1;
    }
    if (records_.size() == 1) throw Failure("the directory of the zip data is damaged");
    reader_.emplace(stored_, "zip", zip_.origin, records_.back(),
                    zip_end_for(first - zip_.origin, records_.back() - first, records_.size() - 1));
  }

  std::string name_in(std::uint64_t record) {
    const std::uint64_t name = record + directory_record.size;
    return stored_.copy(name, name + zip_field(stored_.copy(record, name), 28, 2));
  }

  ArchiveBytes& stored_;
  ZipEnd zip_;
  // the offsets of the records that the reader is shown, and the end of the last
  std::vector<std::uint64_t> records_;
  std::optional<FormatReader> reader_;  // none after the last record
  std::exception_ptr damage_;           // in the current member's header
};

}  // namespace

std::optional<ZipEnd> ZipEnd::last_in(ArchiveBytes& stored) {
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

std::uint64_t end_of_zip_directory(ArchiveBytes& stored, std::uint64_t start) {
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

std::unique_ptr<Members> zip_members(ArchiveBytes& stored, const ZipEnd& zip) {
  return std::make_unique<ZipMembers>(stored, zip);
}

std::unique_ptr<ByteSource> watched_for_zip_end(std::unique_ptr<ByteSource> stream) {
  auto inspect = [tail = std::string()](std::string_view bytes) mutable {
    constexpr std::size_t tail_size = std::size_t{4} << 10;  // enough for any usual comment
    if (bytes.empty() && ZipEnd::last_in(*stored_in_memory(tail)))
      throw Failure("ends with a zip archive, which can be opened only in a file of its own");
    tail += bytes.substr(bytes.size() - std::min(bytes.size(), tail_size));
    tail.erase(0, tail.size() - std::min(tail.size(), tail_size));
  };
  return watched(std::move(stream), std::move(inspect));
}

}  // namespace cli
