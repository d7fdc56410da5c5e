#include "input/stages/file.hpp"

#include <fcntl.h>

#include <algorithm>
#include <tuple>

namespace cli {

bool is_unchanged(const std::string& path, const struct stat& earlier) {
  const auto version = [](const struct stat& status) {
    return std::tuple(identity_of(status), status.st_size, status.st_mtim.tv_sec,
                      status.st_mtim.tv_nsec, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  };
  struct stat status{};
  return ::stat(path.c_str(), &status) == 0 && version(status) == version(earlier);
}

bool is_writable(const std::string& path) {
  return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

File::File(const std::string& path, Watcher watcher)
    : File(path == standard_input ? Descriptor(::dup(STDIN_FILENO)) : open_path(path, O_RDONLY),
           watcher) {
  if (path == standard_input && is_seekable()) {
    // Start where the caller left it, and leave it consumed, as plain reads would.
    origin_ = static_cast<std::uint64_t>(std::max<off_t>(0, ::lseek(descriptor(), 0, SEEK_CUR)));
    ::lseek(descriptor(), 0, SEEK_END);
  }
}

File::File(Descriptor descriptor, Watcher watcher)
    : descriptor_(std::move(descriptor)), watcher_(watcher), status_(descriptor_.status()) {}

// Files such as those in /proc report a size of 0, and must be read in order.
bool File::is_seekable() const {
  return (S_ISREG(status_.st_mode) && status_.st_size > 0) || S_ISBLK(status_.st_mode);
}

std::uint64_t File::size() const {
  const auto whole = static_cast<std::uint64_t>(
      S_ISBLK(status_.st_mode) ? ::lseek(descriptor(), 0, SEEK_END) : status_.st_size);
  return whole - std::min(whole, origin_);
}

void File::leave_at(std::uint64_t offset) const {
  ::lseek(descriptor(), static_cast<off_t>(origin_ + offset), SEEK_SET);
}

bool File::is_standard_output() const {
  static const struct stat output = [] {
    struct stat status{};
    ::fstat(STDOUT_FILENO, &status);
    return status;
  }();
  return S_ISREG(output.st_mode) && is_same_file(output, status_);
}

std::size_t File::counted(ssize_t size) const {
  watcher_.on_read(static_cast<std::uint64_t>(size));
  return static_cast<std::size_t>(size);
}

std::size_t File::read_at(std::uint64_t offset, std::span<char> into) const {
  while (true) {
    const ssize_t size =
        ::pread(descriptor(), into.data(), into.size(), static_cast<off_t>(origin_ + offset));
    if (size >= 0) return counted(size);
    if (errno != EINTR) throw_system_failure();
  }
}

std::optional<std::size_t> File::read(std::span<char> into, Wait wait) {
  if (is_seekable()) {
    // The read that would only find the end is skipped, since it is a large part of a small file's
    // cost.
    if (given_ > 0 && origin_ + given_ == static_cast<std::uint64_t>(status_.st_size)) return 0;
    const std::size_t size = read_at(given_, into);
    given_ += size;
    return size;
  }
  while (true) {
    if (wait == Wait::yes) {
      watcher_.await_input(descriptor(), -1);
    } else if (!is_ready()) {
      return std::nullopt;
    }
    const ssize_t size = ::read(descriptor(), into.data(), into.size());
    if (size >= 0) return counted(size);
    if (errno != EINTR && errno != EAGAIN) throw_system_failure();
  }
}

/// A busy writer leaves a pipe empty for moments, and waiting briefly keeps blocks large. The waits
/// between two pauses share one time limit, so that slow input still gets prompt results.
bool File::is_ready() {
  using std::chrono::milliseconds;
  const auto now = std::chrono::steady_clock::now();
  if (!pause_due_) pause_due_ = now + milliseconds(5);
  const auto left = std::max(std::chrono::ceil<milliseconds>(*pause_due_ - now), milliseconds(0));
  if (watcher_.await_input(descriptor(), static_cast<int>(left.count()))) return true;
  pause_due_.reset();
  return false;
}

}  // namespace cli
