// The entries of one directory, and a way for idle threads to list directories before their turn.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "input/path.hpp"

namespace cli {

/// The regular files and directories in a directory, in no order, without version control's own.
struct Listing {
  struct Child {
    std::string name;
    bool is_directory;
    bool is_link;
  };

  Listing(const Descriptor& directory, bool follows_links);

  std::vector<Child> children;
  bool has_git_entry = false;
  bool has_ignore_list = false;
};

/// A link is followed only if the path is known to be one, or the user named it.
Descriptor open_directory(const Path& path);

/// One thread at a time walks, since paths must come in order. Most of its time goes to listing, so
/// the threads that wait for it list the directories that it will reach later.
class ReadAhead {
 public:
  explicit ReadAhead(bool follows_links) : follows_links_(follows_links) {}

  /// A directory that the walk will enter. The offer lapses when the walk drops it.
  struct Offer {
    Path path;
    std::mutex mutex;
    bool is_taken = false;
    std::optional<Listing> listing;
  };

  /// The walk offers the directories of a level in the order in which it will enter them.
  std::shared_ptr<Offer> offer(Path path);

  /// Does not wait for a listing that is under way. Without a result, the walk lists the directory
  /// itself.
  std::optional<Listing> take(Offer& offer);

  /// Lists the newest offer, which is the last of its level and so seldom in the walk's way.
  /// Returns false if there is nothing to do. Any thread may call it.
  bool list_one();

 private:
  std::shared_ptr<Offer> newest();

  const bool follows_links_;
  std::mutex mutex_;
  std::vector<std::weak_ptr<Offer>> offers_;
  std::atomic<std::size_t> children_held_ = 0;
};

}  // namespace cli
