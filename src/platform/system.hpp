// All that the library asks of the operating system, beyond the standard library. posix.cpp and
// windows.cpp implement it. A file is a descriptor of the C runtime. Failures are
// std::system_error.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string_view>

namespace occur::platform {

using std::filesystem::path;

/// Creates a file that vanishes unless it is given a name. Returns -1 if the system cannot do that.
int create_unnamed(const path& directory, unsigned mode);
/// Links a file from create_unnamed() into its directory. Returns false if the name is taken.
bool give_name(int unnamed, const path& name);
/// Creates a new file. Returns -1 if the name is taken.
int create(const path& name, unsigned mode);
void close(int file) noexcept;

/// These two transfer at least one byte, and return how many. Several threads may call them at
/// once.
std::size_t read_some(int file, std::uint64_t offset, std::span<char> into);
std::size_t write_some(int file, std::uint64_t offset, std::string_view bytes);

inline void read_at(int file, std::uint64_t offset, std::span<char> into) {
  for (std::size_t done = 0; done < into.size();)
    done += read_some(file, offset + done, into.subspan(done));
}

inline void write_at(int file, std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();)
    done += write_some(file, offset + done, bytes.substr(done));
}

/// Waits until the file's bytes would survive a crash.
void sync(int file);
/// Renames a file over another in one step.
void replace(const path& from, const path& to);
/// Tries to make the names in a directory survive a crash.
void sync_directory(const path& directory) noexcept;

/// Copies the owner, permissions and extended attributes of the file at `from`, if there is one.
void copy_metadata(const path& from, int to);

/// Maps a file for reading. Anything but a regular file gives an empty view.
std::string_view map(const path& name);
void unmap(std::string_view bytes) noexcept;

[[noreturn]] inline void throw_too_large_to_map() {
  throw std::length_error("the index is too large for this program's address space");
}

/// 1 in a program that has just started, and one more in each child that it forks.
std::uint32_t generation() noexcept;

/// Asks for large pages, before the memory is first written. Without them, most lookups in a table
/// of many megabytes also miss the TLB.
void prefer_large_pages(std::span<std::byte> memory) noexcept;

}  // namespace occur::platform
