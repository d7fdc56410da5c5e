#include "input/choosing/listing.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <occur/atomic_file.hpp>

#include "input/choosing/rules/git.hpp"

namespace cli {
namespace {

bool is_skipped(std::string_view name) {
  return name.starts_with('.') && (name == "." || name == ".." || is_version_control(name) ||
                                   occur::AtomicFile::is_temporary(name));
}

/// An entry that cannot be examined counts as a file, so that the attempt to open it reports why.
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

DirectoryListing::DirectoryListing(const std::shared_ptr<const Descriptor>& directory,
                                   const WalkPosition& place, const Selection& selection) {
  bool has_git_entry = false;
  bool has_ignore_list = false;
  std::string path = place.prefix;
  each_entry(directory->get(), [&](const char* name, int type) {
    const std::string_view text = name;
    has_git_entry |= text == ".git";
    has_ignore_list |= text == ".gitignore";
    if (is_skipped(text)) return;
    if (type == DT_UNKNOWN) type = type_at(directory->get(), name, AT_SYMLINK_NOFOLLOW);
    const bool is_link = type == DT_LNK;
    if (is_link && selection.follows_links) type = type_at(directory->get(), name, 0);
    if (type == DT_LNK && !selection.follows_links) omissions |= as_link;
    if (type != DT_DIR && type != DT_REG) return;
    path.resize(place.prefix.size());
    const PathEntry entry{path += text, place.root_size};
    const FileChoice choice = type == DT_DIR ? FileChoice() : selection.globs.choose_file(entry);
    const Omissions omission = type == DT_DIR ? selection.omit_directory(entry, place.depth)
                               : selection.opens(choice) ? 0
                                                         : choice.omission;
    if (omission == 0) children.push_back({std::string(text), type == DT_DIR, is_link, choice});
    omissions |= omission;
  });
  if (selection.obeys_gitignore) {
    ignores = has_git_entry && Repository::is_at(place.prefix)
                  ? Ignores::of_repository(place.prefix, ignores_failure)
              : place.depth == 1 ? Ignores::above(place.prefix, ignores_failure)
                                 : place.outer_ignores;
    if (has_ignore_list) {
      ignores = ignores.with({.text = place.prefix + ".gitignore",
                              .directory = directory,
                              .name_start = place.prefix.size()},
                             ignores_failure);
    }
    drop_ignored(place.prefix);
  }
  std::ranges::sort(children, std::greater(), &Child::name);
}

void DirectoryListing::drop_ignored(const std::string& prefix) {
  std::string path = prefix;
  const auto is_ignored = [&](const Child& child) {
    path.resize(prefix.size());
    return ignores.ignore(path += child.name, child.is_directory);
  };
  if (std::erase_if(children, is_ignored) > 0) omissions |= by_gitignore;
}

std::shared_ptr<const Descriptor> open_directory(const Path& path) {
  return std::make_shared<Descriptor>(
      path.open(O_RDONLY | O_DIRECTORY | (path.is_named || path.is_link ? 0 : O_NOFOLLOW)));
}

}  // namespace cli
