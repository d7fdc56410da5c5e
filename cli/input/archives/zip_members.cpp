// libarchive reads a zip's whole directory first, and damage in one member ends its reader. So each
// reader is shown a zip that ends after a few records of the directory. A new reader then costs the
// same in a zip of any size.
#include "input/archives/zip_members.hpp"

#include <cassert>
#include <exception>
#include <vector>

#include "input/archives/format_reader.hpp"
#include "input/archives/zip_records.hpp"

namespace cli {
namespace {

/// The records that end a zip, in the form of Zip64 so that any offset fits.
std::string zip_end_for(std::uint64_t directory, std::uint64_t size, std::uint64_t members) {
  std::string bytes;
  const auto add = [&](std::uint64_t number, std::size_t width) {
    for (; width > 0; --width, number >>= 8) bytes += static_cast<char>(number & 0xff);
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

class ZipMembers final : public Members {
 public:
  ZipMembers(Stored& stored, const ZipEnd& zip) : stored_(stored), zip_(zip) {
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

  Stored& stored_;
  ZipEnd zip_;
  std::vector<std::uint64_t> records_;  // where those that are shown start, and where the last ends
  std::optional<FormatReader> reader_;  // none after the last record
  std::exception_ptr damage_;           // in the current member's header
};

}  // namespace

std::unique_ptr<Members> zip_members(Stored& stored, const ZipEnd& zip) {
  return std::make_unique<ZipMembers>(stored, zip);
}

}  // namespace cli
