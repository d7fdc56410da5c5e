#include "input/listing.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <occur/atomic_file.hpp>

#include "input/choice/selection.hpp"

namespace cli {
namespace {

bool is_skipped(std::string_view name) {
  return name.starts_with('.') && (name == "." || name == ".." || is_version_control(name) ||
                                   occur::AtomicFile::is_temporary(name));
}

/// What cannot be examined counts as a file, since opening it names the cause.
int type_at(int directory, const char* name, int flags) {
  struct stat status{};
  return ::fstatat(directory, name, &status, flags) == 0 ? static_cast<int>(IFTODT(status.st_mode))
                                                         : DT_REG;
}

/// Lists a directory without readdir, which would cost three more system calls for each.
void each_entry(int directory, auto on_entry) {
  alignas(dirent64) std::array<char, 16384> room;
  while (const ssize_t size = ::getdents64(directory, room.data(), room.size())) {
    if (size < 0) throw_system_failure();
    for (const char* at = room.data(); at < room.data() + size;) {
      const auto* const entry = reinterpret_cast<const dirent64*>(at);
      on_entry(entry->d_name, entry->d_type);
      at += entry->d_reclen;
    }
  }
}

}  // namespace

Listing::Listing(const Descriptor& directory, bool follows_links) {
  each_entry(directory.get(), [&](const char* name, int type) {
    const std::string_view text = name;
    has_git_entry |= text == ".git";
    has_ignore_list |= text == ".gitignore";
    if (is_skipped(text)) return;
    if (type == DT_UNKNOWN) type = type_at(directory.get(), name, AT_SYMLINK_NOFOLLOW);
    const bool is_link = type == DT_LNK;
    if (is_link && follows_links) type = type_at(directory.get(), name, 0);
    if (type == DT_DIR || type == DT_REG) children.push_back({name, type == DT_DIR, is_link});
  });
}

Descriptor open_directory(const Path& path) {
  return path.open(O_RDONLY | O_DIRECTORY | (path.is_named || path.is_link ? 0 : O_NOFOLLOW));
}

std::shared_ptr<ReadAhead::Offer> ReadAhead::offer(Path path) {
  auto offer = std::make_shared<Offer>();
  offer->path = std::move(path);
  const std::scoped_lock lock(mutex_);
  while (!offers_.empty() && offers_.back().expired()) offers_.pop_back();
  offers_.push_back(offer);
  return offer;
}

std::optional<Listing> ReadAhead::take(Offer& offer) {
  const std::scoped_lock lock(offer.mutex);
  offer.is_taken = true;
  if (offer.listing) children_held_ -= offer.listing->children.size();
  return std::move(offer.listing);
}

bool ReadAhead::list_one() {
  constexpr std::size_t most_children_held = std::size_t{1} << 16;  // a few megabytes
  const std::shared_ptr<Offer> offer = children_held_ < most_children_held ? newest() : nullptr;
  if (!offer) return false;
  try {
    Listing listing(open_directory(offer->path), follows_links_);
    const std::scoped_lock lock(offer->mutex);
    if (offer->is_taken) return true;
    children_held_ += listing.children.size();
    offer->listing = std::move(listing);
  } catch (const Failure&) {
    return true;  // The walk meets the same failure, and reports it in its turn.
  }
  return true;
}

std::shared_ptr<ReadAhead::Offer> ReadAhead::newest() {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<Offer> offer;
  for (; !offer && !offers_.empty(); offers_.pop_back()) offer = offers_.back().lock();
  return offer;
}

}  // namespace cli
