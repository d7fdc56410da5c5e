#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/globs.hpp"
#include "input/path.hpp"

namespace cli {

/// The regular files under a directory, each directory's entries in byte order. It keeps only the
/// upper directories open and does not recurse, so no tree is too deep.
class Walk {
 public:
  /// An empty `root` is the current directory, which paths then do not name.
  Walk(const std::string& root, const Globs& globs);

  std::optional<Path> next();

  /// Whether the next path is a file beside the last one.
  [[nodiscard]] bool has_neighbour() const {
    return !failed_ && !levels_.empty() && !levels_.back().entries.empty() &&
           !levels_.back().entries.back().is_directory;
  }

 private:
  struct Entry {
    std::string name;
    bool is_directory;
  };
  struct Level {
    std::size_t path_size;
    std::shared_ptr<const Descriptor> directory;
    std::vector<Entry> entries;  // the next one last
  };

  void enter(const Path& path);

  const Globs* globs_;
  std::string path_;
  std::vector<Level> levels_;
  std::optional<Path> failed_;
};

}  // namespace cli
