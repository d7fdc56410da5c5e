#include "input/choosing/rules/git.hpp"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <occur/finder.hpp>
#include <optional>
#include <sstream>

#include "strings.hpp"

namespace cli {
namespace {

using GitPath = std::filesystem::path;

std::string contents_of(const Descriptor& file) {
  std::string text;
  std::array<char, 4096> room;
  while (const ssize_t size =
             ::pread(file.get(), room.data(), room.size(), static_cast<off_t>(text.size()))) {
    if (size < 0) throw_system_failure();
    text.append(room.data(), static_cast<std::size_t>(size));
  }
  return text;
}

std::string variable(const char* name, const std::string& otherwise = "") {
  const char* const value = std::getenv(name);
  return value == nullptr || *value == '\0' ? otherwise : value;
}

/// A run of `git config` for one setting. It only reads, so no repository can make it run a
/// program.
class GitQuestion {
 public:
  GitQuestion(const GitPath& git_directory, const char* type, const char* name) {
    const std::string where = "--git-dir=" + git_directory.string();
    const std::array<const char*, 7> words{"git",    "--no-pager", where.c_str(),
                                           "config", type,         name};
    posix_spawn_file_actions_t files;
    ::posix_spawn_file_actions_init(&files);
    ::posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    ::posix_spawn_file_actions_adddup2(&files, answer_.get(), STDOUT_FILENO);
    ::posix_spawn_file_actions_adddup2(&files, complaint_.get(), STDERR_FILENO);
    // If the parent ignored SIGCHLD, git's exit status would be lost.
    std::signal(SIGCHLD, SIG_DFL);
    error_ = ::posix_spawnp(&process_, "git", &files, nullptr,
                            const_cast<char* const*>(words.data()), environ);
    ::posix_spawn_file_actions_destroy(&files);
  }
  GitQuestion(const GitQuestion&) = delete;
  GitQuestion& operator=(const GitQuestion&) = delete;
  ~GitQuestion() { await(); }

  [[nodiscard]] bool lacks_git() const { return error_ == ENOENT; }

  /// Returns nothing if the setting is not set, for which git exits with 1.
  [[nodiscard]] std::optional<std::string> answer() {
    await();
    if (error_ != 0) throw Failure("git could not be run: {}", error_text(error_));
    const bool has_failed = !WIFEXITED(status_) || WEXITSTATUS(status_) > 1;
    const std::string text = contents_of(has_failed ? complaint_ : answer_);
    const std::string line = text.substr(0, text.find('\n'));
    if (has_failed) throw Failure("git could not read its settings: {}", line);
    return text.empty() ? std::nullopt : std::optional(line);
  }

 private:
  void await() {
    while (error_ == 0 && process_ != 0 && ::waitpid(process_, &status_, 0) < 0 && errno == EINTR) {
    }
    process_ = 0;
  }

  Descriptor answer_{::memfd_create("answer", MFD_CLOEXEC)};
  Descriptor complaint_{::memfd_create("complaint", MFD_CLOEXEC)};
  pid_t process_ = 0;
  int error_ = 0;
  int status_ = 0;
};

/// If git is not installed, its default settings are assumed. This throws if one of the usual files
/// of settings could change them.
void require_default_settings(const GitPath& own_folder, const GitPath& common_directory) {
  const auto settings =
      occur::Finder::any_of({"excludesfile", "ignorecase", "[include"}, {.ignore_case = true});
  for (const std::string& file : std::initializer_list<std::string>{
           "/etc/gitconfig", own_folder / "config",
           variable("GIT_CONFIG_GLOBAL", variable("HOME") + "/.gitconfig"),
           common_directory / "config"}) {
    for (const std::string& line : lines_of_git_file({file})) {
      if (settings.contains(line)) throw Failure("git is not installed, to read {}", file);
    }
  }
}

}  // namespace

std::vector<std::string> lines_of_git_file(const Path& path) {
  std::istringstream text;
  try {
    const Descriptor file = path.open(O_RDONLY | O_NONBLOCK);  // A pipe would block.
    if (S_ISREG(file.status().st_mode)) text.str(contents_of(file));
  } catch (const SystemFailure& failure) {
    if (failure.code != ENOENT && failure.code != ENOTDIR)
      throw Failure("{}: {}", path.text, failure.text());
  }
  std::vector<std::string> lines;
  for (std::string line; std::getline(text, line);) {
    if (lines.empty()) line = std::string(without_mark(line));
    if (line.ends_with('\r')) line.pop_back();
    lines.push_back(std::move(line));
  }
  return lines;
}

bool Repository::is_at(const std::string& root) {
  std::error_code unknown;
  const GitPath git = GitPath(root) / ".git";
  // A .git that cannot be examined counts as a repository, so that reading it reports why.
  return std::filesystem::is_regular_file(git, unknown) ||
         (std::filesystem::exists(git, unknown) &&
          (std::filesystem::exists(git / "HEAD", unknown) || unknown));
}

Repository::Repository(const std::string& root) {
  // In a linked working tree or a submodule, .git is a file that names the directory.
  GitPath directory = GitPath(root) / ".git";
  if (const auto link = lines_of_git_file({directory});
      !link.empty() && link[0].starts_with("gitdir: "))
    directory = GitPath(root) / link[0].substr(8);
  const auto link = lines_of_git_file({directory / "commondir"});
  const GitPath common = link.empty() ? directory : directory / link[0];
  const GitPath own_folder = variable("XDG_CONFIG_HOME", variable("HOME") + "/.config") + "/git";
  own_list = own_folder / "ignore";
  local_list = common / "info/exclude";

  GitQuestion list(directory, "--path", "core.excludesFile");
  GitQuestion case_rule(directory, "--bool", "core.ignoreCase");  // The two run side by side.
  if (list.lacks_git()) {
    require_default_settings(own_folder, common);
    return;
  }
  if (const std::optional<std::string> path = list.answer()) own_list = GitPath(root) / *path;
  ignores_case = case_rule.answer() == "true";
}

}  // namespace cli
