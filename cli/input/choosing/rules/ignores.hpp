// What git would ignore, by the rules of gitignore(5).
#pragma once

#include <memory>
#include <string>

#include "input/choosing/path.hpp"

namespace cli {

/// The rules that hold in one directory of a walk. Immutable, and cheap to copy.
///
/// What cannot be read is left out, and the first cause is put in `failure`.
class Ignores {
 public:
  /// Returns the rules that the walk's root inherits from the directories above it, and from its
  /// repository. Every directory's path here is empty or ends with a slash.
  static Ignores above(const std::string& root, std::string& failure);
  /// Returns the rules of a repository that the walk enters. A repository inherits no rules from
  /// the directories around it.
  static Ignores of_repository(const std::string& root, std::string& failure);
  /// Returns these rules, and those of a .gitignore that the walk has found.
  [[nodiscard]] Ignores with(const Path& list, std::string& failure) const;

  [[nodiscard]] bool ignore(std::string_view path, bool is_directory) const;

 private:
  struct List;
  /// Adds the rules of a file, which take precedence over the earlier ones. They apply to the part
  /// of a full path that starts at `start`.
  void add(const Path& file, std::size_t start, std::string& failure);

  std::shared_ptr<const List> innermost_;
  /// A full path starts at the repository's root. To make one from a path of the walk, replace its
  /// first `root_size_` bytes by `prefix_`.
  std::size_t root_size_ = 0;
  std::string prefix_;
  bool ignores_case_ = false;
};

}  // namespace cli
