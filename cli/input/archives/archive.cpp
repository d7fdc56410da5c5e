#include "input/archives/archive.hpp"

#include <algorithm>
#include <utility>

#include "input/archives/format_reader.hpp"
#include "input/archives/zip.hpp"

namespace cli {
namespace {

/// tar and cpio are read from the front, so any number of them can follow each other in one file.
bool can_be_joined(std::string_view format) { return format == "tar" || format == "cpio"; }

}  // namespace

Archive::Archive(std::unique_ptr<ByteSource> owner, FoundArchive found)
    : owner_(std::move(owner)),
      stored_(std::move(found.bytes)),
      layout_(found.layout),
      next_(layout_.prefix_end > 0 ? Next::prefix : Next::archive) {}

std::optional<Member> Archive::next() {
  if (next_ == Next::prefix) {
    // The payload behind the prefix is read as an archive only if its extent can be told. Any
    // other, such as gzip, becomes the member "(rest)", which is opened like any member.
    const bool is_placed = layout_.zip || layout_.end != no_end || can_be_joined(layout_.format);
    next_ = is_placed ? Next::archive : Next::rest;
    return loose_bytes("(prefix)", 0, layout_.prefix_end);
  }
  while (next_ == Next::archive) {
    if (!reader_) open_reader();
    if (std::optional<Member> member = reader_->next()) return member;
    turn_to_what_follows(close_reader());
  }
  if (std::exchange(next_, Next::end) == Next::rest)
    return loose_bytes("(rest)", layout_.start, no_end);
  // A decompressor around the archive verifies its checksum only at its own end, so read that far.
  stored_->pass_to(no_end);
  return std::nullopt;
}

void Archive::open_reader() {
  if (layout_.format == "7z" && !stored_->size()) {
    // If damage kept the archive from being held, this throws that error instead.
    stored_->pass_to(most_held_archive);
    throw Failure("a 7z archive that is no file of its own passes the limit of {} MiB",
                  most_held_archive >> 20);
  }
  if (layout_.end != no_end && layout_.end > stored_->size())
    throw Failure("the {} data is cut short", layout_.format);
  reader_ = layout_.zip ? zip_members(*stored_, *layout_.zip)
                        : std::make_unique<FormatReader>(*stored_, layout_.format, layout_.start,
                                                         layout_.end);
}

/// Returns the offset at which the archive ends.
std::uint64_t Archive::close_reader() {
  const std::uint64_t used_to = reader_->used_to();
  reader_.reset();
  if (layout_.end != no_end) return layout_.end;
  return layout_.format == "zip" && !layout_.zip ? end_of_zip_directory(*stored_, used_to)
                                                 : used_to;
}

void Archive::turn_to_what_follows(std::uint64_t start) {
  // Archives are padded with zeros.
  for (std::string_view bytes; !(bytes = stored_->some(start, no_end)).empty();) {
    const std::size_t zeros = std::min(bytes.find_first_not_of('\0'), bytes.size());
    start += zeros;
    if (zeros == bytes.size()) continue;
    layout_ = {container_of(stored_->copy(start, start + stream_memory / 2)).name, start};
    next_ = can_be_joined(layout_.format) ? Next::archive : Next::rest;
    return;
  }
  next_ = Next::end;
}

Member Archive::loose_bytes(std::string name, std::uint64_t start, std::uint64_t end) {
  loose_start_ = start;
  loose_end_ = end;
  return {std::move(name)};
}

std::optional<std::size_t> Archive::read(std::span<char> into, Wait wait) {
  if (reader_) return reader_->read(into, wait);
  const std::size_t size = stored_->some(loose_start_, loose_end_).copy(into.data(), into.size());
  loose_start_ += size;
  return size;
}

}  // namespace cli
