// The entries of one directory that a walk takes.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/choosing/path.hpp"
#include "input/choosing/rules/ignores.hpp"
#include "input/choosing/rules/selection.hpp"

namespace cli {

/// Where a directory stands in a walk. With the selection, this decides which entries are taken.
struct WalkPosition {
  /// The directory's path. It is empty or ends with a slash.
  std::string prefix;
  /// The size of the root's prefix.
  std::size_t root_size = 0;
  /// The root has the depth 1.
  std::size_t depth = 1;
  Ignores outer_ignores;
};

/// The regular files and directories that the selection takes, without directories such as .git.
/// Any thread may make a listing.
class DirectoryListing {
 public:
  struct Child {
    std::string name;
    bool is_directory;
    bool is_link;
    FileChoice choice;
  };

  DirectoryListing() = default;
  DirectoryListing(const std::shared_ptr<const Descriptor>& directory, const WalkPosition& place,
                   const Selection& selection);

  /// The children are in falling byte order, so that the walk can pop the next one off the end.
  std::vector<Child> children;
  /// The rules that hold within the directory.
  Ignores ignores;
  /// Why some of those rules could not be read, or nothing.
  std::string ignores_failure;
  Omissions omissions = 0;

 private:
  void drop_ignored(const std::string& prefix);
};

/// Opens a directory. It follows a symbolic link only if the user named the path, or if the walk
/// has chosen to follow it.
std::shared_ptr<const Descriptor> open_directory(const Path& path);

}  // namespace cli
