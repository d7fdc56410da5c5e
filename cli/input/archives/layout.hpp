// Finds the archive in an input. It may lie behind a launch script or a self-extractor's program.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "input/archives/archive_bytes.hpp"
#include "input/archives/zip.hpp"
#include "input/judging/container.hpp"
#include "input/stages/peekable.hpp"

namespace cli {

/// Zip and 7z have their table of members at their end. If such an archive comes from a pipe or
/// lies in another container, it is held in memory, up to this size. A larger zip is read from the
/// front; a larger 7z cannot be.
inline constexpr std::size_t most_held_archive = std::size_t{64} << 20;

/// Where an archive lies.
struct ArchiveLayout {
  /// The name of a Container.
  std::string_view format;
  std::uint64_t start = 0;
  /// Only a 7z tells where it ends before it is read.
  std::uint64_t end = no_end;
  /// Where the bytes before the first member end. This lies past `start` if a zip's offsets count
  /// those bytes too.
  std::uint64_t prefix_end = start;
  /// A zip whose end is not known is read from the front.
  std::optional<ZipEnd> zip;
};

struct FoundArchive {
  /// The bytes borrow the source or the file that find_archive() was given.
  std::unique_ptr<ArchiveBytes> bytes;
  ArchiveLayout layout;
};

/// `seekable` is the file whose bytes the head gives, or null. `container` is what the first bytes
/// show: an archive, or nothing. Throws for a part of a split archive.
std::optional<FoundArchive> find_archive(PeekableSource& head, const File* seekable,
                                         Container container, std::string_view path);

}  // namespace cli
