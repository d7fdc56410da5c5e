// A zip has its directory at its end, and anything may come before its first member.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "input/archives/archive_bytes.hpp"
#include "input/archives/members.hpp"

namespace cli {

/// What the record at a zip's end tells.
struct ZipEnd {
  /// Finds the last end record within the final 64 KiB. The bytes must not be a stream.
  static std::optional<ZipEnd> last_in(ArchiveBytes& stored);

  /// The offset after the record and the comment that follows it.
  std::uint64_t end = 0;
  /// Whether the zip's directory is where the record says. If not, the zip is damaged or its start
  /// is in another file, and the offsets below are unknown.
  bool is_whole = false;
  /// What the zip's offsets count from. Some writers count a prefix, and some do not.
  std::uint64_t origin = 0;
  std::uint64_t first_member = 0;
  std::uint64_t directory = 0;
  std::uint64_t directory_end = 0;
};

/// Given the offset at which a zip's directory starts, returns the offset at which the zip ends,
/// after its comment. Throws if the zip is cut short.
std::uint64_t end_of_zip_directory(ArchiveBytes& stored, std::uint64_t start);

/// A cheap test of an input's last bytes. It misses a zip that has a comment.
bool ends_as_zip(std::string_view last_bytes);

/// Reads a whole zip by its directory, so that a damaged member does not affect the others.
std::unique_ptr<Members> zip_members(ArchiveBytes& stored, const ZipEnd& zip);

/// Passes a stream on, and throws at its end if it ends with a zip. Its members have then gone by
/// unopened, and the user must know.
std::unique_ptr<ByteSource> watched_for_zip_end(std::unique_ptr<ByteSource> stream);

}  // namespace cli
