// Bytes that are written once and read back. They stay in memory while there is room, and then go
// to one scratch file.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace occur::passages {

/// The room that all spools share. Safe to use from several threads. Its file is made when it is
/// first needed, and has no name, so even a killed process leaves nothing.
class Scratch {
 public:
  Scratch(std::uint64_t memory, std::filesystem::path directory)
      : free_memory_(static_cast<std::int64_t>(memory)), directory_(std::move(directory)) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  /// Reserves memory for a page. Returns false if not enough is left.
  bool take_memory(std::size_t size);
  void give_back(std::size_t size) { free_memory_ += static_cast<std::int64_t>(size); }

  /// Returns the offset in the file.
  std::uint64_t write(std::string_view bytes);
  void read(std::uint64_t offset, std::span<char> into) const;
  /// Lets a later write of the same size take the place of this one.
  void release(std::uint64_t offset, std::size_t size);

 private:
  void open_file();
  void naming_the_place(const auto& work) const;

  std::atomic<std::int64_t> free_memory_;
  std::filesystem::path directory_;
  std::mutex mutex_;
  int file_ = -1;
  std::uint64_t file_size_ = 0;
  std::map<std::size_t, std::vector<std::uint64_t>> free_offsets_;  // by size
};

class Spool {
 public:
  Spool(Scratch& scratch, std::size_t page_size) : scratch_(scratch), page_size_(page_size) {}
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool() = default;

  void append(std::string_view bytes);
  /// Appends the bytes of a plain struct.
  void put(const auto& value) { append({reinterpret_cast<const char*>(&value), sizeof value}); }
  /// Empties the spool, and returns its pages to the Scratch.
  void clear();

  [[nodiscard]] std::uint64_t size() const { return size_; }
  void read(std::uint64_t offset, std::span<char> into) const;

 private:
  /// A full page. If `bytes` is null, the page lies at `offset` in the scratch file.
  struct Page {
    std::unique_ptr<char[]> bytes;
    std::uint64_t offset = 0;
  };

  Scratch& scratch_;
  std::size_t page_size_;
  std::vector<Page> full_pages_;
  std::unique_ptr<char[]> open_page_;
  std::size_t open_size_ = 0;
  std::uint64_t size_ = 0;
};

/// Reads a spool through a buffer, which suits places that lie close together.
class SpoolReader {
 public:
  SpoolReader(const Spool& spool, std::size_t block_size)
      : spool_(spool), block_size_(block_size) {}

  /// Valid until the next call.
  std::string_view at(std::uint64_t offset, std::size_t size) {
    if (offset < begin_ || offset + size > begin_ + buffer_.size()) load(offset, size);
    return {buffer_.data() + (offset - begin_), size};
  }

  template <class T>
  T get(std::uint64_t offset) {
    T value;
    at(offset, sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }

  /// Calls `on_value` with each value of a spool that holds nothing but values of type T.
  template <class T>
  void each(const auto& on_value) {
    for (std::uint64_t offset = 0; offset < spool_.size(); offset += sizeof(T))
      on_value(get<T>(offset));
  }

 private:
  void load(std::uint64_t offset, std::size_t size);

  const Spool& spool_;
  std::size_t block_size_;
  std::string buffer_;
  std::uint64_t begin_ = 0;
};

}  // namespace occur::passages
