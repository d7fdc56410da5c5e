// One of libarchive's readers, at work on a stretch of stored bytes.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "input/archives/archive_bytes.hpp"
#include "input/archives/members.hpp"

struct archive;
struct archive_entry;

namespace cli {

class FormatReader final : public Members {
 public:
  /// `format` is the name of a Container. A zip is read from the front, unless `zip_end` holds the
  /// records that end a zip. libarchive is then shown those after the stored bytes, and reads by
  /// the directory.
  FormatReader(ArchiveBytes& stored, std::string_view format, std::uint64_t start = 0,
               std::uint64_t end = no_end, std::string zip_end = "");
  FormatReader(const FormatReader&) = delete;
  FormatReader& operator=(const FormatReader&) = delete;

  std::optional<Member> next() override;
  std::optional<std::size_t> read(std::span<char> into, Wait wait) override;
  [[nodiscard]] std::uint64_t used_to() const override;

  /// Whether damage has made it unable to go on.
  [[nodiscard]] bool is_broken() const { return is_broken_ || outer_damage_; }
  /// The number of members' headers that have been read, including a damaged one.
  [[nodiscard]] std::size_t headers_read() const { return headers_read_; }

 private:
  void allow_seeking();
  std::string_view more_bytes();
  void fetch();
  [[noreturn]] void fail();

  ArchiveBytes& stored_;
  std::string_view format_;
  std::uint64_t start_;
  std::uint64_t stored_end_;
  std::string zip_end_;
  std::uint64_t end_ = stored_end_ + zip_end_.size();
  std::uint64_t position_;
  // A read error of the stored bytes waits here, since it cannot be thrown through libarchive's C
  // code.
  std::exception_ptr outer_damage_;

  std::unique_ptr<archive, int (*)(archive*)> reader_;
  archive_entry* entry_ = nullptr;
  std::size_t headers_read_ = 0;
  bool is_broken_ = false;

  // The state of the current member. A sparse file has a hole of zeros from `given_` up to
  // `block_offset_`, where `block_` starts.
  std::string_view block_;
  std::uint64_t block_offset_ = 0;
  std::uint64_t given_ = 0;
  int state_ = 0;  // libarchive's result for that block
};

/// Decompresses the .Z format of `compress`, which only libarchive reads.
std::unique_ptr<ByteSource> from_dot_z(std::unique_ptr<ByteSource> packed);

}  // namespace cli
