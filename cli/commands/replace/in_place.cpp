#include "commands/replace/in_place.hpp"

#include <filesystem>
#include <occur/atomic_file.hpp>

namespace cli {

bool InPlace::mark_done(const struct stat& status) {
  const std::scoped_lock lock(mutex_);
  return done_.insert(identity_of(status)).second;
}

bool InPlace::claim(const std::string& path, const struct stat& status) {
  if (status.st_nlink > 1)
    throw Failure("has {} hard links, which a rewrite would part", status.st_nlink);
  if (!mark_done(status)) return false;
  if (!is_writable(path)) throw Failure("is not writable: {}", error_text());
  namespace fs = std::filesystem;
  const fs::path target = fs::is_symlink(path) ? fs::canonical(path) : fs::absolute(path);
  if (!is_writable(target.parent_path())) {
    throw Failure("its directory is not writable: {}", error_text());
  }
  return true;
}

void InPlace::rewrite(const std::string& path, const File& original,
                      const std::function<bool(Encoder::Sink)>& write) {
  occur::AtomicFile file(path, S_IRUSR | S_IWUSR);
  struct stat status{};
  if (::fstat(file.descriptor(), &status) != 0) throw_system_failure();
  mark_done(status);
  if (!write([&](std::string_view bytes) { file.append(bytes); })) return;
  file.keep_metadata();
  file.commit([&] {
    if (!is_unchanged(path, original.status())) {
      throw Failure("changed while it was being read, and was left as it is");
    }
  });
}

}  // namespace cli
