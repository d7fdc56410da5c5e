#include "input/archives/format_reader.hpp"

#include <algorithm>
#include <cassert>
#include <clocale>
#include <utility>

#include "input/archives/libarchive.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// libarchive gives names in the thread's character set, and drops those that it cannot hold.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 =
        ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);  // NOLINT(misc-misplaced-const)
    before_ = ::uselocale(utf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { ::uselocale(before_); }

 private:
  locale_t before_;
};

/// Enables a format. Returns false if libarchive would have to start another program to read it.
bool enable(archive* reader, std::string_view format, bool has_directory) {
  const Libarchive& lib = libarchive();
  for (const auto& [name, support] :
       {std::pair("tar", lib.read_support_format_tar),
        {"zip", has_directory ? lib.read_support_format_zip_seekable
                              : lib.read_support_format_zip_streamable},
        {"7z", lib.read_support_format_7zip},
        {"cpio", lib.read_support_format_cpio},
        {"ar", lib.read_support_format_ar}}) {
    if (format == name) return support(reader) == ARCHIVE_OK;
  }
  lib.read_support_format_raw(reader);
  assert(format == "compress");
  return lib.read_support_filter_compress(reader) == ARCHIVE_OK;
}

/// Whether the entry is a hard link without data. tar stores a file's data with its first name, and
/// cpio may store it with its last.
bool is_bare_link(archive_entry* entry) {
  const Libarchive& lib = libarchive();
  return lib.entry_size(entry) == 0 &&
         (lib.entry_hardlink(entry) != nullptr ||
          (lib.entry_filetype(entry) == AE_IFREG && lib.entry_nlink(entry) > 1));
}

/// Whether the entry has data to search. Its type alone does not tell: what was packed from a pipe
/// may have the pipe's type, and ar records no types. A directory with data is the list of an
/// incremental dump in a tar, but in a zip it is a member that must be reported.
bool holds_file(archive_entry* entry, std::string_view format) {
  const auto type = libarchive().entry_filetype(entry);
  return type == AE_IFREG || (libarchive().entry_size(entry) > 0 && type != AE_IFLNK &&
                              (type != AE_IFDIR || format == "zip"));
}

class DotZ final : public ByteSource {
 public:
  explicit DotZ(std::unique_ptr<ByteSource> packed) : packed_(std::move(packed)) {
    // libarchive fails on the .Z file of an empty text, which is only a header.
    constexpr std::size_t header_size = 3;
    if (stored_->some(header_size, no_end).empty()) return;
    if (!reader_.emplace(*stored_, "compress").next()) reader_.reset();
  }

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override {
    return reader_ ? reader_->read(into, wait) : 0;
  }

 private:
  std::unique_ptr<ByteSource> packed_;
  std::unique_ptr<ArchiveBytes> stored_ = stored_in_stream(*packed_);
  std::optional<FormatReader> reader_;
};

}  // namespace

FormatReader::FormatReader(ArchiveBytes& stored, std::string_view format, std::uint64_t start,
                           std::uint64_t end, std::string zip_end)
    : stored_(stored),
      format_(format),
      start_(start),
      stored_end_(std::min(end, stored.size().value_or(no_end))),
      zip_end_(std::move(zip_end)),
      position_(start),
      reader_(libarchive().read_new(), libarchive().read_free) {
  assert(start_ <= end_);
  const Libarchive& lib = libarchive();
  if (!reader_) throw std::bad_alloc();
  if (!enable(reader_.get(), format_, !zip_end_.empty()))
    throw Failure("this libarchive cannot read {}", format_);
  lib.read_set_callback_data(reader_.get(), this);
  lib.read_set_read_callback(reader_.get(),
                             [](archive* /*reader*/, void* self, const void** block) -> la_ssize_t {
                               auto& own = *static_cast<FormatReader*>(self);
                               try {
                                 const std::string_view bytes = own.more_bytes();
                                 *block = bytes.data();
                                 return std::ssize(bytes);
                               } catch (...) {
                                 own.outer_damage_ = std::current_exception();
                                 return -1;
                               }
                             });
  if (stored_.size()) allow_seeking();
  if (lib.read_open1(reader_.get()) < ARCHIVE_WARN) fail();
}

void FormatReader::allow_seeking() {
  libarchive().read_set_seek_callback(
      reader_.get(), [](archive* /*reader*/, void* self, la_int64_t offset, int whence) {
        auto& own = *static_cast<FormatReader*>(self);
        const std::uint64_t base = whence == SEEK_SET   ? own.start_
                                   : whence == SEEK_CUR ? own.position_
                                                        : own.end_;
        const la_int64_t target = std::max<la_int64_t>(
            0, static_cast<la_int64_t>(base - own.start_ + static_cast<std::uint64_t>(offset)));
        own.position_ = own.start_ + static_cast<std::uint64_t>(target);
        return target;
      });
  libarchive().read_set_skip_callback(
      reader_.get(), [](archive* /*reader*/, void* self, la_int64_t wanted) {
        auto& own = *static_cast<FormatReader*>(self);
        const std::uint64_t size = std::min(static_cast<std::uint64_t>(wanted),
                                            own.end_ - std::min(own.end_, own.position_));
        own.position_ += size;
        return static_cast<la_int64_t>(size);
      });
}

std::string_view FormatReader::more_bytes() {
  const std::string_view bytes =
      position_ < stored_end_
          ? stored_.some(position_, stored_end_)
          : std::string_view(zip_end_).substr(std::min(position_, end_) - stored_end_);
  position_ += bytes.size();
  return bytes;
}

std::uint64_t FormatReader::used_to() const {
  return start_ + static_cast<std::uint64_t>(libarchive().filter_bytes(reader_.get(), -1));
}

std::optional<Member> FormatReader::next() {
  // The member that met this damage may have been passed over, so it is reported here too.
  if (outer_damage_) std::rethrow_exception(outer_damage_);
  if (is_broken_) throw Failure("the {} data cannot be read past a damaged member", format_);
  block_ = {};
  block_offset_ = given_ = 0;
  state_ = ARCHIVE_OK;
  const Libarchive& lib = libarchive();
  const Utf8Locale locale;
  while (true) {
    const int result = lib.read_next_header(reader_.get(), &entry_);
    if (result == ARCHIVE_EOF && !outer_damage_) return std::nullopt;
    ++headers_read_;
    is_broken_ = result != ARCHIVE_OK && result != ARCHIVE_WARN;
    if (is_broken_) fail();
    const char* const stored_name = lib.entry_pathname(entry_);
    const std::string_view name = stored_name == nullptr ? "" : stored_name;
    // These are ar's tables of symbols and of long names.
    if (format_ == "ar" && name.starts_with('/')) continue;
    if (holds_file(entry_, format_) || is_bare_link(entry_)) {
      return Member{name.empty() ? fmt::format("(member {})", headers_read_) : std::string(name),
                    is_bare_link(entry_)};
    }
  }
}

std::optional<std::size_t> FormatReader::read(std::span<char> into, Wait /*wait*/) {
  assert(entry_ != nullptr);
  while (given_ >= block_offset_ && block_.empty()) {
    if (state_ == ARCHIVE_EOF) return 0;
    if (state_ != ARCHIVE_OK) fail();
    fetch();
  }
  std::size_t size = 0;
  if (given_ < block_offset_) {
    size = std::min<std::uint64_t>(into.size(), block_offset_ - given_);
    std::ranges::fill(into.first(size), '\0');
  } else {
    size = move_bytes(block_, into);
  }
  given_ += size;
  return size;
}

/// Fetches the member's next block. libarchive reports a wrong checksum together with the last
/// block, so the error waits in `state_` until that block has been read.
void FormatReader::fetch() {
  if (libarchive().entry_is_encrypted(entry_) != 0) throw Failure("is encrypted");
  if (libarchive().entry_filetype(entry_) == AE_IFDIR)
    throw Failure("has data, but is marked as a directory, and so cannot be read");
  const void* start = nullptr;
  std::size_t size = 0;
  auto offset = static_cast<la_int64_t>(given_);
  state_ = libarchive().read_data_block(reader_.get(), &start, &size, &offset);
  is_broken_ = state_ == ARCHIVE_FATAL;
  if (is_broken_) return;
  block_ = {static_cast<const char*>(start), start == nullptr || state_ == ARCHIVE_EOF ? 0 : size};
  // libarchive's zip reader gives no offset at the end of a member.
  block_offset_ =
      state_ == ARCHIVE_EOF && format_ != "tar" ? given_ : static_cast<std::uint64_t>(offset);
}

void FormatReader::fail() {
  if (outer_damage_) std::rethrow_exception(outer_damage_);
  const char* const cause = libarchive().error_string(reader_.get());
  const std::string_view text = cause == nullptr ? "it is damaged" : cause;
  throw Failure("cannot read the {} data: {}", format_, text.substr(0, text.find('\n')));
}

std::unique_ptr<ByteSource> from_dot_z(std::unique_ptr<ByteSource> packed) {
  return std::make_unique<DotZ>(std::move(packed));
}

}  // namespace cli
