// Which files a command reads, of those that its operands lead to.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "input/choosing/rules/globs.hpp"
#include "numbers.hpp"

namespace cli {

struct Selection {
  enum class Directories : std::uint8_t { recurse, skip, read };

  /// Applies a flag, by its long name. An index keeps these calls, to walk its directories again.
  void set(const std::string& flag, const std::string& value) {
    if (flag == "include") globs.include(value);
    if (flag == "exclude") globs.exclude(value);
    if (flag == "exclude-dir") globs.exclude_directory(value);
    if (flag == "max-depth") max_depth = parse_number(value);
    if (flag == "gitignore") obeys_gitignore = true;
    if (flag == "dereference-recursive") follows_links = true;
    if (flag == "archives") opens_archives = true;
    settings.emplace_back(flag, value);
  }

  /// A file that the globs do not choose may still be an archive with members that they do.
  [[nodiscard]] bool opens(const FileChoice& choice) const {
    return choice.is_chosen() || (opens_archives && choice.may_hold_chosen);
  }

  /// Returns 0 if the walk is to enter the directory. `depth` is that of its parent, and the root
  /// of a walk has the depth 1.
  [[nodiscard]] Omissions omit_directory(const PathEntry& directory, std::size_t depth) const {
    return depth >= max_depth ? Omissions{by_max_depth} : globs.omit_directory(directory);
  }

  Globs globs;
  std::uint64_t max_depth = unlimited;
  bool obeys_gitignore = false;
  /// Whether a directory is left out if its ignore rules cannot be read. A search can afford to
  /// read too many files, but a rewrite cannot.
  bool needs_all_ignore_rules = false;
  bool follows_links = false;
  bool opens_archives = false;
  std::vector<std::pair<std::string, std::string>> settings;

  // -d and -D, which apply only to the paths that the user names.
  Directories directories = Directories::recurse;
  bool skips_devices = false;
};

/// .git, .hg or .svn.
inline bool is_version_control(std::string_view name) {
  return name == ".git" || name == ".hg" || name == ".svn";
}

}  // namespace cli
