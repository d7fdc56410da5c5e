// A section of an index that is being written. It grows in a temporary file of its own, so that it
// takes little memory.
#pragma once

#include <initializer_list>
#include <occur/atomic_file.hpp>
#include <optional>
#include <string>

#include "index/format.hpp"

namespace occur::index {

inline constexpr std::size_t section_chunk = std::size_t{256} << 10;

void each_chunk(const AtomicFile& file, Range range, const auto& on_chunk) {
  for (std::string chunk; range.begin < range.end; range.begin += chunk.size()) {
    chunk.resize(std::min<std::uint64_t>(section_chunk, range.end - range.begin));
    file.read_at(range.begin, chunk);
    on_chunk(std::string_view(chunk));
  }
}

class SectionWriter {
 public:
  /// The temporary file lies beside the index, whose `path` is borrowed.
  explicit SectionWriter(const std::filesystem::path& path, unsigned mode = 0600)
      : path_(path), mode_(mode) {}

  void append(std::string_view bytes) {
    size_ += bytes.size();
    if (buffer_.size() + bytes.size() <= section_chunk) return void(buffer_ += bytes);
    flushed().append(bytes);
  }

  void append_numbers(std::initializer_list<std::uint64_t> numbers) {
    for (const std::uint64_t number : numbers) append_number(buffer_, number);
    size_ += number_size * numbers.size();
    if (buffer_.size() > section_chunk) flushed();
  }

  [[nodiscard]] std::uint64_t size() const { return size_; }

  AtomicFile& flushed() {
    if (!file_) file_.emplace(path_, mode_);
    file_->append(buffer_);
    buffer_.clear();
    return *file_;
  }

  /// Copies the section into the index file, and removes the temporary file.
  void move_to(const AtomicFile& file, std::uint64_t offset) {
    const auto write = [&](std::string_view chunk) {
      file.write_at(offset, chunk);
      offset += chunk.size();
    };
    if (file_) each_chunk(*file_, {0, size_ - buffer_.size()}, write);
    write(buffer_);
    file_.reset();
  }

 private:
  const std::filesystem::path& path_;
  unsigned mode_;
  std::optional<AtomicFile> file_;  // Most sections of a small index need none.
  std::string buffer_;
  std::uint64_t size_ = 0;
};

}  // namespace occur::index
