// What a repository and git's settings say about ignoring files.
#pragma once

#include <string>
#include <vector>

#include "input/choosing/path.hpp"

namespace cli {

/// Returns the lines of one of git's files. There are none if it is missing or no regular file.
/// Throws if it cannot be read.
std::vector<std::string> lines_of_git_file(const Path& path);

struct Repository {
  /// A directory named .git is not enough for git.
  static bool is_at(const std::string& root);

  /// `root` need not be a repository: the user's own settings hold anywhere. Those may include
  /// other files on conditions, so git itself is asked. Throws if it cannot answer.
  explicit Repository(const std::string& root);

  /// The paths of the user's own list, core.excludesFile, and of the repository's info/exclude.
  std::string own_list;
  std::string local_list;
  bool ignores_case = false;
};

}  // namespace cli
