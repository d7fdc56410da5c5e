#include "commands/index/sources.hpp"

#include <fmt/format.h>

#include <charconv>
#include <csignal>
#include <filesystem>
#include <set>

#include "input/choosing/walk.hpp"
#include "output/console.hpp"
#include "output/style.hpp"

namespace cli {
namespace {

constexpr std::string_view signature = "occur inputs";

std::string stamp_of(const struct stat& status) {
  return fmt::format("{} {}.{:09}", status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

template <class... Values>
std::string fields(const Values&... values) {
  return ((fmt::to_string(values) + '\0') + ...);
}

/// Splits a fact at its first "=".
std::pair<std::string, std::string> split(const std::string& fact) {
  const std::size_t equals = std::min(fact.find('='), fact.size());
  return {fact.substr(0, equals), fact.substr(std::min(equals + 1, fact.size()))};
}

std::string normal_path(const std::filesystem::path& path) {
  return (std::filesystem::absolute(path) / "").lexically_normal();
}

class Reader {
 public:
  explicit Reader(std::string_view note) : rest_(note) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }

  std::string text() {
    const std::size_t end = rest_.find('\0');
    require(end != std::string_view::npos);
    return std::string(std::exchange(rest_, rest_.substr(end + 1)).substr(0, end));
  }

  std::uint64_t number(std::uint64_t most) {
    const std::string digits = text();
    std::uint64_t value = 0;
    require(std::from_chars(digits.data(), digits.data() + digits.size(), value).ec ==
                std::errc() &&
            value <= most);
    return value;
  }

  bool flag() { return number(1) == 1; }

  static void require(bool holds) {
    if (!holds) throw occur::IndexFileError("the index is damaged: its list of inputs is wrong");
  }

 private:
  std::string_view rest_;
};

}  // namespace

IndexedInput IndexedInput::of(const Path& path, const Input& input) {
  return {.name = input.name,
          .absolute_path = path.may_block ? "" : std::filesystem::absolute(path.text).string(),
          .stamp = path.may_block ? "" : stamp_of(input.file->status()),
          .first_offset = input.first_offset,
          .is_as_stored = input.is_plain && input.first_offset == 0};
}

bool IndexedInput::has_changed() const {
  struct stat status{};
  return !absolute_path.empty() && ::stat(absolute_path.c_str(), &status) == 0 &&
         stamp_of(status) != stamp;
}

std::string IndexedInput::note() const {
  return fields(name, absolute_path, stamp, first_offset, documents, int{is_as_stored});
}

std::string fact_note(std::string_view kind, std::string_view value) {
  return IndexedInput{.stamp = fmt::format("{}={}", kind, value), .documents = 0}.note();
}

std::string walk_note(const Selection& selection) {
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME_COARSE, &now);  // File times come from this clock.
  std::string note = fact_note("from", std::filesystem::current_path().native()) +
                     fact_note("time", fmt::format("{:020}.{:09}", now.tv_sec, now.tv_nsec));
  for (const auto& [flag, value] : selection.settings)
    note += fact_note("flag", fmt::format("{}={}", flag, value));
  return note;
}

std::string directory_note(const Path& path, const struct stat& status) {
  return (path.is_named ? fact_note("root", path.text) : "") +
         fact_note("directory", fmt::format("{}={}", stamp_of(status), normal_path(path.text)));
}

std::string Sources::note() const {
  return fields(signature, int{are_several}, int{are_raw}, int{are_fasta});
}

Sources Sources::of(const occur::Index& index) {
  std::size_t left = index.info().documents;
  if (!index.note().starts_with(fields(signature))) {
    Sources sources{.are_several = left != 1, .are_raw = true};
    for (std::size_t number = 0; number < left; ++number) {
      const std::string_view name = index.document(number).name;
      sources.inputs.push_back({.name = name.empty() ? fmt::to_string(number) : std::string(name)});
    }
    return sources;
  }
  Reader reader(index.note());
  reader.text();
  Sources sources{reader.flag(), reader.flag(), reader.flag()};
  while (!reader.is_done()) {
    constexpr std::uint64_t longest_mark = 4;
    sources.inputs.push_back({reader.text(), reader.text(), reader.text(),
                              reader.number(longest_mark), reader.number(left), reader.flag()});
    left -= sources.inputs.back().documents;
    if (const IndexedInput& last = sources.inputs.back();
        last.name.empty() && last.documents == 0) {
      sources.facts.insert(split(last.stamp));
      sources.inputs.pop_back();
    }
  }
  sources.are_several |= sources.facts.contains("members");
  sources.are_normalized = sources.facts.contains("normalize");
  Reader::require(left == 0);
  return sources;
}

void Sources::warn_of_changes() const {
  constexpr std::uint64_t most_named = 5;
  std::uint64_t changed = 0;
  for (std::string_view last_file; const IndexedInput& input : inputs) {
    const bool is_same_archive =
        std::exchange(last_file, input.absolute_path) == input.absolute_path;
    if (!is_same_archive && input.has_changed() && ++changed <= most_named) {
      console::message(
          fmt::format("{}: warning: has changed since the index was built", input.name));
    }
  }
  if (changed > most_named)
    console::message(
        fmt::format("warning: and so have {}", amount(changed - most_named, "more file")));
}

void Sources::warn_of_new_files(const std::string& index_path) const {
  const auto all = [&](const char* kind) {
    const auto [first, last] = facts.equal_range(kind);
    return std::ranges::subrange(first, last) | std::views::values;
  };
  struct stat status{};
  const auto has_changed = [&](const std::string& fact) {
    const auto [stamp, path] = split(fact);
    return ::stat(path.c_str(), &status) == 0 && stamp_of(status) != stamp;
  };
  if (!facts.contains("from") || !facts.contains("time") ||
      std::ranges::none_of(all("directory"), has_changed))
    return;

  std::set<std::string> known;
  for (const std::string& fact : all("directory")) known.insert(split(fact).second);
  for (const IndexedInput& input : inputs)
    known.insert(input.absolute_path.empty() ? "" : normal_path(input.absolute_path));
  Selection selection;
  for (const std::string& fact : all("flag"))
    std::apply(std::bind_front(&Selection::set, &selection), split(fact));
  struct stat index{};
  ::stat(index_path.c_str(), &index);
  // A file that the build saw and passed over, such as an archive with no chosen member, is not
  // new.
  const auto is_new = [&](const Path& path) {
    if (!path.choice.is_chosen() || !path.failure.empty() ||
        known.contains(normal_path(path.text)) || ::stat(path.text.c_str(), &status) != 0 ||
        is_same_file(status, index))
      return false;
    return fmt::format("{:020}.{:09}", status.st_ctim.tv_sec, status.st_ctim.tv_nsec) >=
               all("time").front() ||
           !known.contains(normal_path(std::filesystem::path(path.text) / ".."));
  };

  // The walk starts from the build's working directory, so that the globs see the same paths.
  const Descriptor here = open_path(".", O_PATH | O_DIRECTORY);
  if (::chdir(all("from").front().c_str()) != 0) return;
  std::string first;
  std::uint64_t count = 0;
  for (const std::string& root : all("root")) {
    for (Walk walk(root, selection); const std::optional<Path> path = walk.next();) {
      if (is_new(*path) && count++ == 0) first = path->text;
    }
  }
  if (::fchdir(here.get()) != 0) throw_system_failure();
  if (count == 0) return;
  console::message(fmt::format(
      "{}: is new, so its directory has changed since the index was built; build it again{}", first,
      count == 1 ? "" : fmt::format(" ({} such files)", count)));
}

occur::Index open_index(const std::string& path) {
  std::signal(SIGBUS, [](int /*signal*/) {
    constexpr std::string_view text =
        "occur: the index was cut, or could not be read, while it was open\n";
    std::ignore = ::write(STDERR_FILENO, text.data(), text.size());
    ::_exit(trouble);
  });
  return occur::Index::open(path);
}

}  // namespace cli
