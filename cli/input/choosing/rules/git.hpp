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
  /// Whether git takes `root` as a repository. An empty directory named .git is not enough.
  static bool is_at(const std::string& root);

  /// Reads git's settings for `root`, which need not be a repository, since the user's own settings
  /// hold anywhere. Settings may include other files under conditions, so git itself is asked.
  /// Throws if git cannot answer.
  explicit Repository(const std::string& root);

  /// The paths of the user's own list, core.excludesFile, and of the repository's info/exclude.
  std::string own_list;
  std::string local_list;
  bool ignores_case = false;
};

}  // namespace cli
