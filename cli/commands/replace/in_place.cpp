#include "commands/replace/in_place.hpp"

#include <filesystem>

namespace cli {
namespace {

/// Returns why the file cannot be replaced by another, or "".
std::string lack_of_permission(const std::string& path) {
  if (!is_writable(path)) return "is not writable: " + error_text();
  namespace fs = std::filesystem;
  const fs::path target = fs::is_symlink(path) ? fs::canonical(path) : fs::absolute(path);
  return is_writable(target.parent_path()) ? "" : "its directory is not writable: " + error_text();
}

}  // namespace

bool InPlace::mark_done(const struct stat& status) {
  const std::scoped_lock lock(mutex_);
  return done_.insert(identity_of(status)).second;
}

bool InPlace::claim(const std::string& path, const struct stat& status) {
  if (status.st_nlink > 1)
    throw Failure("has {} hard links, which a rewrite would part", status.st_nlink);
  if (!mark_done(status)) return false;
  if (const std::string cause = lack_of_permission(path); !cause.empty())
    throw Failure("{}", cause);
  return true;
}

InPlace::Successor::Successor(InPlace& files, const std::string& path, const Input& original,
                              std::size_t threads)
    : path_(path),
      original_(original.file->status()),
      file_(path, S_IRUSR | S_IWUSR),
      compressor_(original, threads, [this](std::string_view bytes) { file_.append(bytes); }) {
  struct stat status{};
  if (::fstat(file_.descriptor(), &status) != 0) throw_system_failure();
  files.mark_done(status);
}

void InPlace::Successor::commit() {
  compressor_.finish();
  file_.keep_metadata();
  file_.commit([&] {
    if (!is_unchanged(path_, original_))
      throw Failure("changed while it was being read, and was left as it is");
  });
}

/// Only a compressed file gets a head start, since other files are cheap to read twice.
InPlace::HeadStart::HeadStart(InPlace& files, const std::string& path, const Input& original,
                              std::size_t threads)
    : files_(files), path_(path), original_(original), threads_(threads) {
  if (!original.compression.empty()) held_.emplace();
}

void InPlace::HeadStart::write(std::string_view bytes) {
  constexpr std::size_t most_held_back = std::size_t{4} << 20;
  if (successor) successor->write(bytes);
  if (held_ && held_->size() + bytes.size() > most_held_back) held_.reset();
  if (held_) *held_ += bytes;
}

/// A file that cannot be written gets no successor, and no error here. It may yet be skipped as
/// binary, and otherwise claim() refuses it.
void InPlace::HeadStart::note_replacement() {
  if (held_ && lack_of_permission(path_).empty())
    successor.emplace(files_, path_, original_, threads_).write(*held_);
  held_.reset();
}

}  // namespace cli
