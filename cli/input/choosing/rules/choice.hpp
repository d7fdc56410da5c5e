// What the flags that choose files have decided.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cli {

/// A set of the flags that have left a file or a directory out.
using Omissions = unsigned;
enum Omission : std::uint8_t {
  by_include = 1,
  by_exclude = 2,
  by_exclude_dir = 4,
  by_gitignore = 8,
  by_max_depth = 16,
  as_link = 32,
};

/// What --include and --exclude say of a file, or of a member of an archive.
struct FileChoice {
  [[nodiscard]] bool is_chosen() const { return omission == 0; }

  /// The number of the last glob that matches the file or an archive around it, or 0 if none does.
  std::size_t glob = 0;
  Omissions omission = 0;
  /// If the file turns out to be an archive, whether the globs could choose one of its members.
  bool may_hold_chosen = true;
};

}  // namespace cli
