#include "commands/index/staleness.hpp"

#include <fmt/format.h>

#include <set>

#include "input/choosing/walk.hpp"
#include "numbers.hpp"
#include "output/console.hpp"
#include "output/style.hpp"

namespace cli {
namespace {

using EntryCount = std::size_t (Sources::*)() const;

std::size_t total_of(const IndexedCorpus& corpus, EntryCount count) {
  std::size_t total = 0;
  for (const Sources& file : corpus.sources()) total += file.is_foreign() ? 0 : (file.*count)();
  return total;
}

/// Calls `visit(file, number)` for up to `most` entries of a list. The first and the last are
/// among them.
void each_sample(const IndexedCorpus& corpus, EntryCount count, std::size_t most,
                 const auto& visit) {
  const std::size_t total = total_of(corpus, count);
  const std::size_t samples = std::min(total, most);
  const auto place_of = [&](std::size_t sample) {
    return samples == total ? sample : sample * (total - 1) / (samples - 1);
  };
  std::size_t sample = 0;
  std::size_t first = 0;
  for (const Sources& file : corpus.sources()) {
    if (file.is_foreign()) continue;
    for (; sample < samples && place_of(sample) < first + (file.*count)(); ++sample)
      visit(file, place_of(sample) - first);
    first += (file.*count)();
  }
}

/// Returns the status of a file that still exists, but has another size or time.
std::optional<struct stat> status_if_changed(std::string_view path, std::string_view stamp) {
  struct stat status{};
  const bool has_changed =
      !path.empty() && ::stat(std::string(path).c_str(), &status) == 0 && stamp_of(status) != stamp;
  return has_changed ? std::optional(status) : std::nullopt;
}

/// Walks an index's directories again.
class NewFiles {
 public:
  /// A file that any of the indexes holds is not new.
  explicit NewFiles(const IndexedCorpus& corpus) {
    each_sample(corpus, &Sources::input_count, unlimited, [&](const Sources& file, std::size_t at) {
      if (const std::string_view path = file.input(at).absolute_path; !path.empty())
        known_.insert(normal_path(path));
    });
    for (struct stat status{}; const Sources& file : corpus.sources()) {
      if (::stat(file.path().c_str(), &status) == 0) indexes_.insert(identity_of(status));
    }
  }

  void seek_for(const Sources& file) {
    Selection selection;
    for (const auto& [flag, value] : file.facts().file_flags) selection.set(flag, value);
    std::set<std::string_view> walked;
    for (std::size_t number = 0; number < file.directory_count(); ++number)
      walked.insert(file.directory(number).absolute_path);

    // The walk starts from the build's working directory, so that the globs see the same paths.
    const Descriptor here = open_path(".", O_PATH | O_DIRECTORY);
    if (::chdir(file.facts().working_directory.c_str()) != 0) return;
    for (std::size_t number = 0; number < file.directory_count(); ++number) {
      const std::optional<std::string_view> root = file.directory(number).root;
      if (!root) continue;
      for (DirectoryWalk walk(std::string(*root), selection);
           const std::optional<Path> path = walk.next();) {
        if (is_new(*path, file.facts().start_time, walked) &&
            known_.insert(normal_path(path->text)).second && count_++ == 0)
          first_ = path->text;
      }
    }
    if (::fchdir(here.get()) != 0) throw_system_failure();
  }

  void warn() const {
    if (count_ == 0) return;
    console::message(
        fmt::format("{}: is new, so its directory has changed since the index was built; build it "
                    "again, or add an index of it{}",
                    first_, count_ == 1 ? "" : fmt::format(" ({} such files)", count_)));
  }

 private:
  /// A file that the build saw and passed over, such as an archive with no chosen member, is not
  /// new. So a file counts only if it has changed since the build began, or lies in a directory
  /// that the build did not walk.
  [[nodiscard]] bool is_new(const Path& path, std::string_view start_time,
                            const std::set<std::string_view>& walked) const {
    struct stat status{};
    if (!path.choice.is_chosen() || !path.failure.empty() ||
        known_.contains(normal_path(path.text)) || ::stat(path.text.c_str(), &status) != 0 ||
        indexes_.contains(identity_of(status)))
      return false;
    return sortable(status.st_ctim) >= start_time ||
           !walked.contains(normal_path(std::filesystem::path(path.text) / ".."));
  }

  std::set<std::string> known_;
  std::set<Identity> indexes_;
  std::string first_;
  std::uint64_t count_ = 0;
};

/// Whether a directory's time is later than that of every index file. An earlier change proves
/// nothing: writing an index changes the directory around it, and a later index may hold the files
/// that an earlier one lacks.
bool is_after_all_indexes(const IndexedCorpus& corpus, const timespec& time) {
  return std::ranges::none_of(corpus.sources(), [&](const Sources& file) {
    struct stat status{};
    return ::stat(file.path().c_str(), &status) == 0 && sortable(status.st_ctim) >= sortable(time);
  });
}

}  // namespace

std::string stamp_of(const struct stat& status) {
  return fmt::format("{} {}.{:09}", status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

std::string sortable(const timespec& time) {
  return fmt::format("{:020}.{:09}", time.tv_sec, time.tv_nsec);
}

std::string normal_path(const std::filesystem::path& path) {
  return (std::filesystem::absolute(path) / "").lexically_normal();
}

void warn_of_changed_files(const IndexedCorpus& corpus, std::size_t most) {
  constexpr std::uint64_t most_named = 5;
  std::uint64_t changed = 0;
  // All members of an archive have the same file, which is checked once.
  std::string_view last_file;
  each_sample(corpus, &Sources::input_count, most, [&](const Sources& file, std::size_t number) {
    const IndexedInput input = file.input(number);
    if (std::exchange(last_file, input.absolute_path) != input.absolute_path &&
        status_if_changed(input.absolute_path, input.stamp) && ++changed <= most_named) {
      console::message(
          fmt::format("{}: warning: has changed since the index was built", input.name));
    }
  });
  if (changed > 0 && total_of(corpus, &Sources::input_count) > most) {
    console::message("warning: so may others; 'occur index info' checks them all");
  } else if (changed > most_named) {
    console::message(
        fmt::format("warning: and so have {}", amount(changed - most_named, "more file")));
  }
}

void warn_of_new_files(const IndexedCorpus& corpus, std::size_t most) {
  constexpr std::size_t walked_by_a_query = 1000;
  const bool may_walk =
      total_of(corpus, &Sources::input_count) + total_of(corpus, &Sources::directory_count) <=
      std::max(most, walked_by_a_query);
  std::vector<const Sources*> outdated;
  std::string_view first_changed;
  each_sample(corpus, &Sources::directory_count, most, [&](const Sources& file, std::size_t at) {
    const IndexedDirectory directory = file.directory(at);
    if (!outdated.empty() && (!may_walk || outdated.back() == &file)) return;
    const auto status = status_if_changed(directory.absolute_path, directory.stamp);
    if (!status || (!may_walk && !is_after_all_indexes(corpus, status->st_mtim))) return;
    outdated.push_back(&file);
    first_changed = directory.absolute_path;
  });
  if (outdated.empty()) return;
  if (!may_walk) {
    return console::message(fmt::format(
        "{}: has changed since the index was built; if 'occur index info' finds new files, build "
        "it again",
        first_changed));
  }
  NewFiles new_files(corpus);
  for (const Sources* const file : outdated) new_files.seek_for(*file);
  new_files.warn();
}

}  // namespace cli
