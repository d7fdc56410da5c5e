#include "input/choosing/paths.hpp"

#include <algorithm>

namespace cli {
namespace {

/// Returns a zeroed status if the operand cannot be examined.
struct stat status_of(const std::string& operand) {
  struct stat status{};
  const int result =
      operand == standard_input ? ::fstat(STDIN_FILENO, &status) : ::stat(operand.c_str(), &status);
  if (result != 0) status = {};
  return status;
}

bool takes_current_directory(CurrentDirectory when) {
  return when == CurrentDirectory::at_a_terminal
             ? ::isatty(STDIN_FILENO) == 1
             : when != CurrentDirectory::never && lacks_piped_input();
}

}  // namespace

bool lacks_piped_input() {
  // A closed standard input has been opened as /dev/null by now.
  const struct stat input = status_of(std::string(standard_input));
  return S_ISCHR(input.st_mode) &&
         (::isatty(STDIN_FILENO) == 1 || input.st_rdev == status_of("/dev/null").st_rdev);
}

Paths::Paths(std::vector<std::string> operands, const std::vector<std::string>& lists,
             const Selection& selection, CurrentDirectory when, Watcher watcher)
    : operands_(std::move(operands)), has_lists_(!lists.empty()), selection_(selection) {
  if (has_lists_) {
    for (const std::string& list : lists) {
      naming(display_name(list), [&] { lists_.emplace_back(list, watcher); });
      may_block_ |= !S_ISREG(status_of(list).st_mode);
    }
  } else if (operands_.empty() && takes_current_directory(when)) {
    takes_current_directory_ = true;
  } else {
    if (operands_.empty()) operands_.emplace_back(standard_input);
    are_several_ =
        operands_.size() > 1 || (S_ISDIR(status_of(operands_.front()).st_mode) &&
                                 selection.directories == Selection::Directories::recurse);
  }
  read_standard_input_ =
      std::ranges::count(lists, standard_input) + std::ranges::count(operands_, standard_input) > 0;
}

std::vector<Path> Paths::next() {
  constexpr std::size_t most = 16;  // Batches keep threads from contending here.
  if (std::exchange(takes_current_directory_, false))
    walk_.emplace("", selection_, on_directory, &read_ahead_);
  std::optional<Path> path;
  while (!path) {
    if (walk_) {
      path = walk_->next();
      omissions_ |= walk_->omissions();
      if (!path) walk_.reset();
    } else if (taken_ < operands_.size()) {
      path = visit(operands_[taken_++]);
    } else if (!lists_.empty()) {
      path = visit_listed();
    } else {
      return {};
    }
  }
  std::vector<Path> paths;
  paths.reserve(most);
  paths.push_back(std::move(*path));
  while (paths.size() < most && walk_ && walk_->has_neighbour())
    paths.push_back(walk_->next().value());
  return paths;
}

std::optional<Path> Paths::visit(std::string operand) {
  if (operand == standard_input) return Path{.text = std::move(operand), .may_block = true};
  const mode_t mode = status_of(operand).st_mode;
  const PathEntry entry{std::string_view(operand).substr(0, operand.find_last_not_of('/') + 1), 0,
                        true};
  if (S_ISDIR(mode) && selection_.directories != Selection::Directories::read) {
    const Omissions omission =
        entry.path.empty() || operand == "." ? 0 : selection_.globs.omit_directory(entry);
    omissions_ |= omission;
    if (omission != 0 || selection_.directories == Selection::Directories::skip)
      return std::nullopt;
    if (std::string refusal = refusal_of_directory ? refusal_of_directory(operand) : "";
        !refusal.empty())
      return Path{.text = std::move(operand), .failure = std::move(refusal), .is_refused = true};
    walk_.emplace(operand, selection_, on_directory, &read_ahead_);
    return std::nullopt;
  }
  const bool is_device = mode != 0 && !S_ISREG(mode) && !S_ISDIR(mode);
  const FileChoice choice = mode == 0 ? FileChoice() : selection_.globs.choose_file(entry);
  omissions_ |= choice.omission;
  if (is_device ? !choice.is_chosen() || selection_.skips_devices : !selection_.opens(choice))
    return std::nullopt;
  return Path{.text = std::move(operand), .may_block = is_device, .choice = choice};
}

std::optional<Path> Paths::visit_listed() {
  std::optional<Path> failed;
  try {
    if (const std::optional<std::string> listed = lists_.front().next())
      return visit(*listed == standard_input ? "./-" : *listed);
  } catch (const Failure& failure) {
    failed = Path{.text = lists_.front().name(), .failure = failure.text()};
  }
  lists_.pop_front();
  return failed;
}

std::optional<std::uint64_t> Paths::total_size() const {
  if (has_lists_ || operands_.empty()) return std::nullopt;
  std::uint64_t total = 0;
  for (const std::string& operand : operands_) {
    const struct stat status = status_of(operand);
    if (status.st_mode != 0 && !S_ISREG(status.st_mode)) return std::nullopt;
    total += static_cast<std::uint64_t>(status.st_size);
  }
  return total;
}

}  // namespace cli
