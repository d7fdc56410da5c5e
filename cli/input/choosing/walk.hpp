#pragma once

#include <sys/stat.h>

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "input/choosing/read_ahead.hpp"
#include "input/stages/file.hpp"

namespace cli {

/// Is told of each directory just before it is listed.
using OnDirectory = std::function<void(const Path& path, const struct stat& status)>;

/// The regular files under a directory, each directory's entries in byte order. It keeps only the
/// upper directories and the innermost one open, and does not recurse, so no tree is too deep.
class DirectoryWalk {
 public:
  /// An empty `root` is the current directory, which paths then do not name. It borrows
  /// `selection` and `read_ahead`. It does not read ahead if there is an `on_directory`.
  DirectoryWalk(const std::string& root, const Selection& selection, OnDirectory on_directory = {},
                ReadAhead* read_ahead = nullptr);

  std::optional<Path> next();

  /// Whether the next path is a file beside the last one.
  [[nodiscard]] bool has_neighbour() const {
    return !failed_ && !levels_.empty() && !levels_.back().children.empty() &&
           !levels_.back().children.back().is_directory;
  }

  /// The flags that have left something out so far.
  [[nodiscard]] Omissions omissions() const { return omissions_; }

 private:
  struct OpenDirectory {
    std::size_t path_size;
    std::shared_ptr<const Descriptor> directory;
    std::vector<DirectoryListing::Child> children;  // the next one last
    ReadAhead::Offers offers;
    Ignores ignores;
    Identity identity;
  };

  Path path_of(const DirectoryListing::Child& child);
  /// Returns the listing of the innermost level's next subdirectory, if another thread has made it.
  std::optional<ReadAhead::ListedAhead> take_offer();
  void enter(const Path& path, std::optional<ReadAhead::ListedAhead> listed);
  /// Gives the innermost level its entries.
  void fill(const Path& path, std::optional<ReadAhead::ListedAhead> listed);
  void leave();
  void check_identity(const Path& path, const Descriptor& opened);

  const Selection* selection_;
  OnDirectory on_directory_;
  ReadAhead* read_ahead_;
  std::string path_;
  std::vector<OpenDirectory> levels_;
  std::set<Identity> entered_;  // the directories in levels_, to detect loops if links are followed
  std::optional<Path> failed_;
  Omissions omissions_ = 0;
};

}  // namespace cli
