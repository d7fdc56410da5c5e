#include <atomic>
#include <mutex>
#include <occur/atomic_file.hpp>
#include <random>
#include <set>
#include <string>
#include <system_error>
#include <utility>

#include "fork_safe.hpp"
#include "platform/system.hpp"

namespace occur {
namespace {

/// The prefix of this process's temporary names. It has a random mark, so that is_temporary() still
/// recognises a name after its file has been renamed.
std::string name_start() {
  static constinit std::atomic<unsigned> mark = 0;
  if (unsigned none = 0; mark == none)
    mark.compare_exchange_strong(none, std::random_device()() | 1);
  return ".occur-" + std::to_string(mark) + '-';
}

constinit detail::ForkSafeMutex names_mutex;

/// The temporary names in use. The caller must hold names_mutex. A forked child starts with an
/// empty set, since its parent's names are not its own and that set may be half changed. No set is
/// ever destroyed, since a signal handler may need it while the program exits.
std::set<std::filesystem::path>& names() {
  struct Names {
    const Names* inherited;  // keeps the parent's set reachable for a leak checker
    std::uint32_t generation = platform::generation();
    std::set<std::filesystem::path> in_use;
  };
  static constinit Names* own = nullptr;
  if (own == nullptr || own->generation != platform::generation()) own = new Names{own};
  return own->in_use;
}

void remove_if_possible(const std::filesystem::path& name) {
  std::error_code ignored;
  std::filesystem::remove(name, ignored);
}

/// Resolves a path that is a symbolic link, since a rename would replace the link and not its
/// target. Other paths are left alone, since resolving looks up every directory from the root.
std::filesystem::path target_of(const std::filesystem::path& path) {
  const std::filesystem::path absolute = std::filesystem::absolute(path);
  return std::filesystem::is_symlink(absolute) ? std::filesystem::weakly_canonical(absolute)
                                               : absolute;
}

}  // namespace

AtomicFile::AtomicFile(const std::filesystem::path& path, unsigned mode)
    : path_(target_of(path)), file_(platform::create_unnamed(path_.parent_path(), mode)) {
  if (file_ >= 0) return;
  take_name([&](const std::filesystem::path& name) {
    file_ = platform::create(name, mode);
    return file_ >= 0;
  });
}

AtomicFile::~AtomicFile() {
  platform::close(file_);
  if (temporary_.empty()) return;
  const std::scoped_lock lock(names_mutex);
  remove_if_possible(temporary_);
  names().erase(temporary_);
}

void AtomicFile::take_name(const std::function<bool(const std::filesystem::path&)>& create) {
  const std::scoped_lock lock(names_mutex);
  while (temporary_.empty()) {
    const auto name = path_.parent_path() / (name_start() + std::to_string(std::random_device()()));
    if (create(name)) temporary_ = *names().insert(name).first;
  }
}

void AtomicFile::append(std::string_view bytes) {
  write_at(appended_, bytes);
  appended_ += bytes.size();
}

void AtomicFile::write_at(std::uint64_t offset, std::string_view bytes) const {
  platform::write_at(file_, offset, bytes);
}

void AtomicFile::read_at(std::uint64_t offset, std::span<char> into) const {
  platform::read_at(file_, offset, into);
}

void AtomicFile::keep_metadata() const { platform::copy_metadata(path_, file_); }

void AtomicFile::commit(const std::function<void()>& last_check) {
  platform::sync(file_);
  if (last_check) last_check();
  take_name([&](const std::filesystem::path& name) { return platform::give_name(file_, name); });
  {
    const std::scoped_lock lock(names_mutex);
    platform::replace(temporary_, path_);
    names().erase(std::exchange(temporary_, {}));
  }
  // Unless the directory is synced, a crash may bring the old file back. The old file is whole too,
  // so a failure to sync is ignored.
  platform::sync_directory(path_.parent_path());
}

bool AtomicFile::is_temporary(std::string_view name) {
  return name.starts_with(".occur-") && name.starts_with(name_start());
}

void AtomicFile::abandon_all() {
  names_mutex.lock();
  for (const std::filesystem::path& name : names()) remove_if_possible(name);
}

}  // namespace occur
