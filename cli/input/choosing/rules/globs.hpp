// --include, --exclude and --exclude-dir.
#pragma once

#include <string>
#include <vector>

#include "input/choosing/rules/choice.hpp"
#include "input/choosing/rules/glob.hpp"
#include "input/choosing/rules/sieve.hpp"

namespace cli {

/// A file or directory that the globs are asked about.
struct PathEntry {
  /// The path as results would print it, without a slash at its end.
  std::string_view path;
  /// Where the part below the named directory starts. 0 for a path that was itself named.
  std::size_t below_root = 0;
  bool is_named = false;
};

class Globs {
 public:
  void include(const std::string& glob);
  void exclude(const std::string& glob);
  void exclude_directory(const std::string& glob);

  /// For a member, `around` is the choice of its archive.
  [[nodiscard]] FileChoice choose_file(const PathEntry& file, const FileChoice& around = {}) const;
  /// Returns 0 if the directory is to be entered.
  [[nodiscard]] Omissions omit_directory(const PathEntry& directory) const;

 private:
  /// One glob. A flag with braces, as in `*.{c,h}`, gives one for each alternative.
  struct GlobRule {
    enum class GlobAnchor : std::uint8_t { name, path_end, below_root, absolute };
    GlobRule(const std::string& text, bool including);
    [[nodiscard]] bool matches(const PathEntry& entry, std::string_view absolute_path) const;

    bool includes;
    GlobAnchor scope;
    Glob glob;
    Wildcard as_in_grep;
  };
  struct GlobList {
    void add(const std::string& text, bool includes);
    /// Returns the number, from 1, of the last rule that matches, or 0.
    [[nodiscard]] std::size_t last_match(const PathEntry& entry) const;

    std::vector<GlobRule> list;
    Sieve sieve;
    bool has_absolute = false;
  };

  GlobList for_files_;
  std::size_t last_include_ = 0;
  GlobList for_directories_;
  /// An --exclude with a slash skips directories too.
  GlobList excluded_paths_;
};

}  // namespace cli
