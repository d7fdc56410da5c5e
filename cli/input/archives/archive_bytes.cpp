#include "input/archives/archive_bytes.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>

#include "input/stages/read_buffer.hpp"

namespace cli {
namespace {

constexpr std::size_t stored_read_size = std::size_t{128} << 10;

/// The bytes that are at hand, and where they are from.
struct AtHand {
  [[nodiscard]] std::uint64_t end() const { return offset + bytes.size(); }

  [[nodiscard]] std::string_view between(std::uint64_t from, std::uint64_t to) const {
    if (from < offset || from >= std::min(to, end())) return {};
    return bytes.substr(from - offset, std::min(to, end()) - from);
  }

  std::string_view bytes;
  std::uint64_t offset = 0;
};

class InFile final : public ArchiveBytes {
 public:
  explicit InFile(const File& file) : file_(file), size_(file.size()) {}

  std::string_view some(std::uint64_t start, std::uint64_t end) override {
    end = std::min(end, size_);
    if (start < end && at_hand_.between(start, end).empty()) {
      at_hand_ = {};
      const std::span room(buffer_.get(), std::min<std::uint64_t>(end - start, stored_read_size));
      at_hand_ = {{buffer_.get(), file_.read_at(start, room)}, start};
    }
    return at_hand_.between(start, end);
  }

  [[nodiscard]] std::optional<std::uint64_t> size() const override { return size_; }

 private:
  const File& file_;
  std::uint64_t size_;
  ReadBuffer buffer_ = make_read_buffer(stored_read_size);
  AtHand at_hand_;
};

class InMemory final : public ArchiveBytes {
 public:
  explicit InMemory(std::string_view bytes) : all_{bytes} {}
  std::string_view some(std::uint64_t start, std::uint64_t end) override {
    return all_.between(start, end);
  }
  [[nodiscard]] std::optional<std::uint64_t> size() const override { return all_.end(); }

 private:
  AtHand all_;
};

class InStream final : public ArchiveBytes {
 public:
  explicit InStream(ByteSource& source) : source_(source) {}

  std::string_view some(std::uint64_t start, std::uint64_t end) override {
    assert(start >= at_hand_.offset);
    while (start < end && start >= at_hand_.end() && !has_ended_) read_on();
    return at_hand_.between(start, end);
  }

  [[nodiscard]] std::optional<std::uint64_t> size() const override { return std::nullopt; }

 private:
  void read_on() {
    const std::size_t kept = std::min(at_hand_.bytes.size(), stream_memory);
    const std::size_t dropped = at_hand_.bytes.size() - kept;
    std::memmove(buffer_.get(), &buffer_[dropped], kept);
    at_hand_ = {{buffer_.get(), kept}, at_hand_.offset + dropped};
    const std::size_t size = source_.read({&buffer_[kept], stored_read_size}, Wait::yes).value();
    at_hand_.bytes = {buffer_.get(), kept + size};
    has_ended_ = size == 0;
  }

  ByteSource& source_;
  ReadBuffer buffer_ = make_read_buffer(stream_memory + stored_read_size);
  AtHand at_hand_;
  bool has_ended_ = false;
};

}  // namespace

std::string ArchiveBytes::copy(std::uint64_t start, std::uint64_t end) {
  std::string bytes;
  for (std::string_view part; !(part = some(start + bytes.size(), end)).empty();) bytes += part;
  return bytes;
}

std::unique_ptr<ArchiveBytes> stored_in_file(const File& seekable) {
  return std::make_unique<InFile>(seekable);
}

std::unique_ptr<ArchiveBytes> stored_in_memory(std::string_view bytes) {
  return std::make_unique<InMemory>(bytes);
}

std::unique_ptr<ArchiveBytes> stored_in_stream(ByteSource& source) {
  return std::make_unique<InStream>(source);
}

}  // namespace cli
