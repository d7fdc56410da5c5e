#ifndef _WIN32
#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <system_error>

#include "platform/system.hpp"

#if defined(__linux__)
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#endif

namespace occur::platform {
namespace {

static_assert(sizeof(off_t) == 8, "a 32-bit program needs _FILE_OFFSET_BITS=64");

std::atomic<std::uint32_t> own_generation = 1;
[[maybe_unused]] const int counts_forks =
    ::pthread_atfork(nullptr, nullptr, [] { ++own_generation; });

[[noreturn]] void fail(const std::string& what, int cause = errno) {
  throw std::system_error(cause, std::generic_category(), what);
}

std::size_t transfer(const char* what, auto call) {
  while (true) {
    const ssize_t moved = call();
    if (moved > 0) return static_cast<std::size_t>(moved);
    if (moved == 0 || errno != EINTR) fail(what, moved == 0 ? EIO : errno);
  }
}

void keep(bool succeeded, const char* what) {
  if (const int cause = errno; !succeeded) fail(std::string("cannot keep its ") + what, cause);
}

#if defined(__linux__)
/// Reads all extended attributes of a file. `list` and `get` are listxattr and getxattr, bound to
/// it.
std::map<std::string, std::string> attributes_by(auto list, auto get) {
  std::map<std::string, std::string> attributes;
  if (const ssize_t size = list(nullptr, 0); size == 0 || (size < 0 && errno == ENOTSUP))
    return attributes;
  const auto fetch = [](auto call) {
    constexpr std::size_t largest = 65536;
    std::string bytes(largest, '\0');
    const ssize_t size = call(bytes.data(), bytes.size());
    keep(size >= 0, "extended attributes");
    return bytes.erase(static_cast<std::size_t>(size));
  };
  const std::string names = fetch(list);
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1)
    attributes[&names[at]] =
        fetch([&](char* into, std::size_t room) { return get(&names[at], into, room); });
  return attributes;
}

void copy_attributes(const char* from, int to) {
  const auto wanted =
      attributes_by(std::bind_front(::listxattr, from), std::bind_front(::getxattr, from));
  const auto inherited =
      attributes_by(std::bind_front(::flistxattr, to), std::bind_front(::fgetxattr, to));
  for (const auto& [name, value] : inherited) {
    if (!wanted.contains(name) && !name.starts_with("security."))
      keep(::fremovexattr(to, name.c_str()) == 0, "extended attributes");
  }
  for (const auto& [name, value] : wanted) {
    if (inherited.contains(name) && inherited.at(name) == value) continue;
    keep(::fsetxattr(to, name.c_str(), value.data(), value.size(), 0) == 0, "extended attributes");
  }
}
#elif defined(__APPLE__)
void copy_attributes(const char* from, int to) {
  const int source = ::open(from, O_RDONLY | O_CLOEXEC);
  const bool copied =
      source >= 0 && ::fcopyfile(source, to, nullptr, COPYFILE_ACL | COPYFILE_XATTR) == 0;
  close(source);
  keep(copied, "extended attributes");
}
#else
void copy_attributes(const char* /*from*/, int /*to*/) {}
#endif

std::string link_to(int file) { return "/proc/self/fd/" + std::to_string(file); }

bool took_name(bool succeeded) {
  if (!succeeded && errno != EEXIST) fail("cannot make a file in its directory");
  return succeeded;
}

}  // namespace

int create_unnamed([[maybe_unused]] const path& directory, [[maybe_unused]] unsigned mode) {
#ifdef O_TMPFILE
  const int file = ::open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
  if (file >= 0 && ::access(link_to(file).c_str(), F_OK) == 0) return file;
  close(file);
#endif
  return -1;
}

bool give_name(int unnamed, const path& name) {
  return took_name(
      ::linkat(AT_FDCWD, link_to(unnamed).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0);
}

int create(const path& name, unsigned mode) {
  const int file = ::open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
  return took_name(file >= 0) ? file : -1;
}

void close(int file) noexcept {
  const int earlier = errno;
  if (file >= 0) ::close(file);
  errno = earlier;
}

// macOS refuses to move 2 GiB at once.
constexpr std::size_t most_at_once = std::size_t{1} << 30;

std::size_t read_some(int file, std::uint64_t offset, std::span<char> into) {
  return transfer("cannot read back", [&] {
    return ::pread(file, into.data(), std::min(into.size(), most_at_once),
                   static_cast<off_t>(offset));
  });
}

std::size_t write_some(int file, std::uint64_t offset, std::string_view bytes) {
  return transfer("cannot write", [&] {
    return ::pwrite(file, bytes.data(), std::min(bytes.size(), most_at_once),
                    static_cast<off_t>(offset));
  });
}

void sync(int file) {
#ifdef F_FULLFSYNC  // on macOS, fsync leaves the bytes in the drive's cache
  if (::fcntl(file, F_FULLFSYNC) == 0) return;
#endif
  if (::fsync(file) != 0) fail("cannot write");
}

void replace(const path& from, const path& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) fail("cannot put the new file in its place");
}

void sync_directory(const path& directory) noexcept {
  const int file = ::open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (file >= 0) ::fsync(file);
  close(file);
}

/// The owner is set first, since a change of owner clears capabilities and the set-user-id bit.
void copy_metadata(const path& from, int to) {
  struct stat earlier{};
  if (::stat(from.c_str(), &earlier) != 0) return;
  keep(::fchown(to, earlier.st_uid, earlier.st_gid) == 0, "owner");
  copy_attributes(from.c_str(), to);
  keep(::fchmod(to, earlier.st_mode & 07777) == 0, "mode");
}

std::string_view map(const path& name) {
  const int file = ::open(name.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) fail("cannot open the index");
  struct stat status{};
  const bool is_regular = ::fstat(file, &status) == 0 && S_ISREG(status.st_mode);
  const off_t size = is_regular ? status.st_size : 0;
  const bool fits = size <= std::numeric_limits<std::ptrdiff_t>::max();
  void* const first = size > 0 && fits ? ::mmap(nullptr, static_cast<std::size_t>(size), PROT_READ,
                                                MAP_SHARED, file, 0)
                                       : nullptr;
  close(file);
  if (!fits || (sizeof(void*) < 8 && first == MAP_FAILED && errno == ENOMEM))
    throw_too_large_to_map();
  if (first == MAP_FAILED) fail("cannot map the index");
  return {static_cast<const char*>(first), static_cast<std::size_t>(size)};
}

void unmap(std::string_view bytes) noexcept {
  if (!bytes.empty()) ::munmap(const_cast<char*>(bytes.data()), bytes.size());
}

std::uint32_t generation() noexcept { return own_generation; }

void prefer_large_pages([[maybe_unused]] std::span<std::byte> memory) noexcept {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large_page = std::size_t{2} << 20;
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory.data()) % large_page;
  if (memory.size() < skipped + large_page) return;
  ::madvise(&memory[skipped], (memory.size() - skipped) / large_page * large_page, MADV_HUGEPAGE);
#endif
}

}  // namespace occur::platform
#endif
