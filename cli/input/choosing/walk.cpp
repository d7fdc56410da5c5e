#include "input/choosing/walk.hpp"

#include <utility>

namespace cli {
namespace {

constexpr std::size_t most_kept_open = ReadAhead::deepest;

}  // namespace

DirectoryWalk::DirectoryWalk(const std::string& root, const Selection& selection,
                             OnDirectory on_directory, ReadAhead* read_ahead)
    : selection_(&selection),
      on_directory_(std::move(on_directory)),
      read_ahead_(on_directory_ ? nullptr : read_ahead),
      path_(root) {
  if (selection.max_depth > 0) enter({root.empty() ? "." : root}, std::nullopt);
  if (selection.max_depth == 0) omissions_ = by_max_depth;
}

std::optional<Path> DirectoryWalk::next() {
  while (!failed_ && !levels_.empty()) {
    OpenDirectory& level = levels_.back();
    if (level.children.empty()) {
      leave();
      continue;
    }
    const DirectoryListing::Child child = std::move(level.children.back());
    level.children.pop_back();
    Path path = path_of(child);
    if (!child.is_directory) return path;
    enter(path, take_offer());
  }
  return std::exchange(failed_, std::nullopt);
}

Path DirectoryWalk::path_of(const DirectoryListing::Child& child) {
  const OpenDirectory& level = levels_.back();
  path_.resize(level.path_size);
  path_ += child.name;
  return {.text = path_ == standard_input ? "./-" : path_,
          .is_named = false,
          .directory = level.directory,
          .name_start = level.path_size,
          .below_root = levels_.front().path_size,
          .is_link = child.is_link,
          .choice = child.choice};
}

std::optional<ReadAhead::ListedAhead> DirectoryWalk::take_offer() {
  ReadAhead::Offers& offers = levels_.back().offers;
  if (offers.empty()) return std::nullopt;
  std::optional<ReadAhead::ListedAhead> listed = read_ahead_->take(*offers.back());
  offers.pop_back();
  return listed;
}

void DirectoryWalk::enter(const Path& path, std::optional<ReadAhead::ListedAhead> listed) {
  if (listed && listed->listing.children.empty() && !selection_->follows_links) {
    omissions_ |= listed->listing.omissions;
    return;  // Another thread has found nothing in the directory, so it need not be opened.
  }
  if (!path_.empty() && !path_.ends_with('/')) path_ += '/';
  OpenDirectory& level = levels_.emplace_back(OpenDirectory{.path_size = path_.size()});
  try {
    level.directory = open_directory(path);
    if (selection_->follows_links || on_directory_ || levels_.size() > most_kept_open)
      check_identity(path, *level.directory);
    if (levels_.size() > most_kept_open + 1) levels_[levels_.size() - 2].directory = nullptr;
    fill(path, std::move(listed));
  } catch (const Failure& failure) {
    failed_ = Path{.text = path.text, .failure = failure.text()};
  }
}

void DirectoryWalk::fill(const Path& path, std::optional<ReadAhead::ListedAhead> listed) {
  OpenDirectory& level = levels_.back();
  const std::size_t depth = levels_.size();
  const WalkPosition place{path_, levels_.front().path_size, depth,
                           depth > 1 ? levels_[depth - 2].ignores : Ignores()};
  if (!listed) listed = {DirectoryListing(level.directory, place, *selection_)};
  DirectoryListing& listing = listed->listing;
  if (!listing.ignores_failure.empty()) {
    const bool is_refused = selection_->needs_all_ignore_rules;
    failed_ =
        Path{.text = path.text,
             .failure = fmt::format("{}, since --gitignore lacks some rules: {}",
                                    is_refused ? "was left as it is" : "ignored files may be read",
                                    listing.ignores_failure),
             .is_refused = is_refused};
    if (is_refused) return;
  }
  level.offers = listed->offers.empty() && read_ahead_ != nullptr
                     ? read_ahead_->offer_children(listing, place, level.directory, level.path_size)
                     : std::move(listed->offers);
  level.children = std::move(listing.children);
  level.ignores = std::move(listing.ignores);
  omissions_ |= listing.omissions;
}

/// Leaves the innermost directory. If its parent was closed, that is opened again through "..",
/// since a whole path costs a step for each level. The whole path is used only if ".." is another
/// directory, as after a link or a move.
void DirectoryWalk::leave() {
  const std::shared_ptr<const Descriptor> left = std::move(levels_.back().directory);
  entered_.erase(levels_.back().identity);
  levels_.pop_back();
  if (levels_.empty() || levels_.back().directory) return;
  OpenDirectory& parent = levels_.back();
  const auto reopen = [&](const Path& path) {
    try {
      auto opened = open_directory(path);
      if (identity_of(opened->status()) == parent.identity) parent.directory = std::move(opened);
    } catch (const Failure&) {
      return;  // The directory's remaining entries then meet the same failure, and report it.
    }
  };
  if (left) reopen({.text = "..", .directory = left});
  if (!parent.directory) reopen({path_.substr(0, parent.path_size)});
}

void DirectoryWalk::check_identity(const Path& path, const Descriptor& opened) {
  const struct stat status = opened.status();
  if (selection_->follows_links && !entered_.insert(identity_of(status)).second)
    throw Failure("is a loop of symbolic links, and was not followed");
  levels_.back().identity = identity_of(status);
  if (on_directory_) on_directory_(path, status);
}

}  // namespace cli
