// Rewriting a file so that a failure cannot damage it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <occur/export.hpp>
#include <span>
#include <string_view>

namespace occur {

/// A new file that replaces the one at a path whole, or not at all. Until commit(), the new file
/// has no name, where the file system allows that, so even a killed process leaves nothing.
/// Failures are std::system_error.
class OCCUR_EXPORT AtomicFile {
 public:
  /// `mode` gives the new file's permission bits. A symbolic link at `path` is followed.
  AtomicFile(const std::filesystem::path& path, unsigned mode);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  [[nodiscard]] int descriptor() const { return file_; }
  void append(std::string_view bytes);
  /// Several threads may call write_at() and read_at() at once.
  void write_at(std::uint64_t offset, std::string_view bytes) const;
  void read_at(std::uint64_t offset, std::span<char> into) const;

  /// Takes over the owner, the mode and the extended attributes of the file at the path, if there
  /// is one. An access control list counts as such an attribute, and is the only metadata kept on
  /// Windows. Throws if any of them cannot be kept.
  void keep_metadata() const;

  /// Syncs the file, calls `last_check`, and renames it over the path.
  void commit(const std::function<void()>& last_check = {});

  /// Whether a file name is a temporary name that an AtomicFile of this process has made.
  static bool is_temporary(std::string_view name);

  /// For a process that is about to end: removes the temporary names, and lets no more be made.
  static void abandon_all();

 private:
  /// Calls `create` with random temporary names until it succeeds with one.
  void take_name(const std::function<bool(const std::filesystem::path&)>& create);

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  int file_ = -1;
  std::uint64_t appended_ = 0;
};

}  // namespace occur
