#pragma once

#include <sys/stat.h>

#include <chrono>
#include <cstdint>
#include <string>
#include <utility>

#include "input/descriptor.hpp"
#include "input/stages/source.hpp"
#include "input/watcher.hpp"

namespace cli {

inline constexpr std::string_view standard_input = "-";

/// The name of a path in results and messages. It may borrow from the path.
inline std::string_view display_name(std::string_view path) {
  return path == standard_input ? "(standard input)" : path;
}

/// The device and the inode, which all names of one file share.
using Identity = std::pair<dev_t, ino_t>;

inline Identity identity_of(const struct stat& status) { return {status.st_dev, status.st_ino}; }

inline bool is_same_file(const struct stat& a, const struct stat& b) {
  return identity_of(a) == identity_of(b);
}

/// Whether the path still leads to that file, and nobody has written to it since.
bool is_unchanged(const std::string& path, const struct stat& earlier);

/// Whether the process may write to the path. If not, errno says why.
bool is_writable(const std::string& path);

/// The bytes as stored. They are read, not mapped, since a file may shrink.
class File final : public ByteSource {
 public:
  File(const std::string& path, Watcher watcher);
  File(Descriptor descriptor, Watcher watcher);

  std::optional<std::size_t> read(std::span<char> into, Wait wait) override;

  /// Whether threads can share the file through read_at().
  [[nodiscard]] bool is_seekable() const;

  /// As read(), at an offset from where reading began. Safe to call from several threads.
  [[nodiscard]] std::size_t read_at(std::uint64_t offset, std::span<char> into) const;

  /// Returns the size of a seekable file, counted from where reading began.
  [[nodiscard]] std::uint64_t size() const;

  /// Leaves a seekable standard input at an offset, for the next program to read on from.
  void leave_at(std::uint64_t offset) const;

  [[nodiscard]] const struct stat& status() const { return status_; }
  [[nodiscard]] int descriptor() const { return descriptor_.get(); }
  [[nodiscard]] bool is_standard_output() const;

 private:
  bool is_ready();
  [[nodiscard]] std::size_t counted(ssize_t size) const;

  Descriptor descriptor_;
  Watcher watcher_;
  struct stat status_;
  std::uint64_t origin_ = 0;
  std::uint64_t given_ = 0;
  std::optional<std::chrono::steady_clock::time_point> pause_due_;
};

}  // namespace cli
