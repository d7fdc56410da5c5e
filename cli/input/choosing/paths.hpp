// From operands to the paths to read, in a fixed order.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "input/choosing/path_list.hpp"
#include "input/choosing/walk.hpp"

namespace cli {

/// When a command that is given no path takes the current directory, and not standard input.
enum class CurrentDirectory : std::uint8_t {
  never,
  at_a_terminal,
  /// Also if standard input is /dev/null or closed, as under an editor or cron.
  without_input,
};

/// Whether standard input is a terminal or /dev/null, or was closed: nothing was piped in.
bool lacks_piped_input();

class Paths {
 public:
  /// `lists` name files of more operands. The selection is borrowed.
  Paths(std::vector<std::string> operands, const std::vector<std::string>& lists,
        const Selection& selection, CurrentDirectory when, Watcher watcher);

  // Set these before the first call of next().
  OnDirectory on_directory;
  /// Gives the reason why a named directory must not be entered, or nothing.
  std::function<std::string(const std::string&)> refusal_of_directory;

  /// Returns one path, or a few files of one directory. The result is empty at the end.
  std::vector<Path> next();

  /// Threads that share the paths hold this lock while they call next(). A thread that has to wait
  /// for it lists directories ahead of the walk meanwhile.
  [[nodiscard]] std::unique_lock<ReadAhead> lock() { return std::unique_lock(read_ahead_); }

  [[nodiscard]] const Globs& globs() const { return selection_.globs; }

  /// Whether results need a path to be told apart.
  [[nodiscard]] bool are_several() const { return are_several_; }
  /// Whether next() may wait for another process.
  [[nodiscard]] bool may_block() const { return may_block_; }
  [[nodiscard]] bool read_standard_input() const { return read_standard_input_; }
  /// The flags that have left something out. Ask when all paths are taken.
  [[nodiscard]] Omissions omissions() const { return omissions_; }
  /// Returns the size of all files together, if that is known without a walk.
  [[nodiscard]] std::optional<std::uint64_t> total_size() const;

 private:
  /// Returns nothing if the operand is skipped, or is a directory, whose walk it then starts.
  std::optional<Path> visit(std::string operand);
  std::optional<Path> visit_listed();

  std::vector<std::string> operands_;
  std::size_t taken_ = 0;
  std::deque<PathList> lists_;  // those that have not been read to their end
  bool has_lists_;
  bool read_standard_input_ = false;
  const Selection& selection_;
  bool takes_current_directory_ = false;
  ReadAhead read_ahead_{selection_};
  std::optional<DirectoryWalk> walk_;
  bool are_several_ = true;
  bool may_block_ = false;
  Omissions omissions_ = 0;
};

}  // namespace cli
