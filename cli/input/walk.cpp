#include "input/walk.hpp"

#include <algorithm>
#include <ranges>

#include "input/choice/git.hpp"

namespace cli {
namespace {

constexpr std::size_t most_kept_open = 16;

}  // namespace

Walk::Walk(const std::string& root, const Selection& selection, OnDirectory on_directory,
           ReadAhead* read_ahead)
    : selection_(&selection),
      on_directory_(std::move(on_directory)),
      read_ahead_(on_directory_ ? nullptr : read_ahead),
      path_(root) {
  if (selection.max_depth > 0) enter({root.empty() ? "." : root}, std::nullopt);
  if (selection.max_depth == 0) omissions_ = by_max_depth;
}

std::optional<Path> Walk::next() {
  while (!failed_ && !levels_.empty()) {
    Level& level = levels_.back();
    if (level.children.empty()) {
      leave();
      continue;
    }
    const Child child = std::move(level.children.back());
    level.children.pop_back();
    Path path = path_of(child);
    path.choice = child.choice;
    if (!child.is_directory) return path;
    enter(path, child.offer ? read_ahead_->take(*child.offer) : std::nullopt);
  }
  return std::exchange(failed_, std::nullopt);
}

Path Walk::path_of(const Listing::Child& child) {
  const Level& level = levels_.back();
  path_.replace(level.path_size, std::string::npos, child.name);
  return {.text = path_ == standard_input ? "./-" : path_,
          .is_named = false,
          .directory = level.directory,
          .name_start = level.path_size,
          .is_link = child.is_link};
}

void Walk::enter(const Path& path, std::optional<Listing> listing) {
  if (!path_.empty() && !path_.ends_with('/')) path_ += '/';
  Level& level = levels_.emplace_back(Level{.path_size = path_.size()});
  const bool is_deep = levels_.size() > most_kept_open;
  try {
    level.directory = std::make_shared<Descriptor>(open_directory(path));
    if (selection_->follows_links || on_directory_ || is_deep)
      check_identity(path, *level.directory);
    if (levels_.size() > most_kept_open + 1) levels_[levels_.size() - 2].directory = nullptr;
    if (!listing) listing.emplace(*level.directory, selection_->follows_links);
    if (selection_->obeys_gitignore && !read_ignores(path, *listing)) return;
    for (Listing::Child& child : listing->children) admit(std::move(child));
  } catch (const Failure& failure) {
    failed_ = Path{.text = path.text, .failure = failure.text()};
  }
  std::ranges::sort(level.children, std::greater(), &Child::name);
  if (read_ahead_ == nullptr || is_deep) return;  // An offer would keep the directory open.
  for (Child& child : std::views::reverse(level.children)) {
    if (child.is_directory) child.offer = read_ahead_->offer(path_of(child));
  }
}

/// A parent that was closed is opened again through "..", since its whole path would take a step
/// for each level. The path serves if a link led here, or a directory has moved.
void Walk::leave() {
  const std::shared_ptr<const Descriptor> left = std::move(levels_.back().directory);
  entered_.erase(levels_.back().identity);
  levels_.pop_back();
  if (levels_.empty() || levels_.back().directory) return;
  Level& parent = levels_.back();
  const auto reopen = [&](const Path& path) {
    try {
      auto opened = std::make_shared<Descriptor>(open_directory(path));
      if (identity_of(opened->status()) == parent.identity) parent.directory = std::move(opened);
    } catch (const Failure&) {
      return;  // Its entries then meet the same failure, and report it.
    }
  };
  if (left) reopen({.text = "..", .directory = left});
  if (!parent.directory) reopen({path_.substr(0, parent.path_size)});
}

void Walk::check_identity(const Path& path, const Descriptor& opened) {
  const struct stat status = opened.status();
  if (selection_->follows_links && !entered_.insert(identity_of(status)).second)
    throw Failure("is a loop of symbolic links, and was not followed");
  levels_.back().identity = identity_of(status);
  if (on_directory_) on_directory_(path, status);
}

bool Walk::read_ignores(const Path& path, const Listing& listing) {
  std::string failure;
  Ignores& ignores = levels_.back().ignores;
  ignores = listing.has_git_entry && Repository::is_at(path_)
                ? Ignores::of_repository(path_, failure)
            : levels_.size() == 1 ? Ignores::above(path_, failure)
                                  : levels_[levels_.size() - 2].ignores;
  if (listing.has_ignore_list) ignores = ignores.with(path_of({".gitignore"}), failure);
  if (failure.empty()) return true;
  const bool is_refused = selection_->needs_all_ignore_rules;
  failed_ = Path{.text = path.text,
                 .failure = fmt::format(
                     "{}, since --gitignore lacks some rules: {}",
                     is_refused ? "was left as it is" : "ignored files may be read", failure),
                 .is_refused = is_refused};
  return !is_refused;
}

void Walk::admit(Listing::Child child) {
  Level& level = levels_.back();
  path_.replace(level.path_size, std::string::npos, child.name);
  const Entry entry{path_, levels_.front().path_size};
  const Choice choice = child.is_directory ? Choice() : selection_->globs.choose_file(entry);
  Omissions omission = selection_->opens(choice) ? 0 : choice.omission;
  if (child.is_directory) {
    omission = levels_.size() >= selection_->max_depth ? Omissions{by_max_depth}
                                                       : selection_->globs.omit_directory(entry);
  }
  if (omission == 0 && level.ignores.ignore(path_, child.is_directory)) omission = by_gitignore;
  if (omission == 0) level.children.push_back({std::move(child), choice});
  omissions_ |= omission;
}

}  // namespace cli
