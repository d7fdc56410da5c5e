// All that an input with an archive in it holds, in its stored order: what comes before the
// archive, its members, and what follows it. Nothing is written to disk.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "input/archives/layout.hpp"
#include "input/archives/members.hpp"

namespace cli {

/// As a ByteSource, it gives the bytes of the current member.
class Archive final : public ByteSource {
 public:
  /// `owner` keeps alive what `found` borrows.
  Archive(std::unique_ptr<ByteSource> owner, FoundArchive found);

  /// Turns to the next member; nothing at the end. Throws if it cannot go any further.
  std::optional<Member> next();

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override;

 private:
  enum class Next : std::uint8_t { prefix, archive, rest, end };

  void open_reader();
  std::uint64_t close_reader();
  void turn_to_what_follows(std::uint64_t start);
  Member loose_bytes(std::string name, std::uint64_t start, std::uint64_t end);

  std::unique_ptr<ByteSource> owner_;
  std::unique_ptr<ArchiveBytes> stored_;
  ArchiveLayout layout_;  // of the archive that is being read, or is next
  Next next_;
  std::unique_ptr<Members> reader_;

  // While there is no reader, the current member is this range of the stored bytes: what lies
  // before or after the archive.
  std::uint64_t loose_start_ = 0;
  std::uint64_t loose_end_ = 0;
};

}  // namespace cli
