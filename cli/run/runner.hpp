// Each thread takes one input at a time. The input that is next to print may also get helper
// threads, once the others leave a core free.
#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "input/choosing/paths.hpp"
#include "input/input.hpp"
#include "output/ordered.hpp"
#include "run/blocks.hpp"
#include "run/hints.hpp"
#include "run/record_splitter.hpp"

namespace cli {

class Runner;

/// One input being worked on.
class Job {
 public:
  /// For a member of an archive, this is the archive's path.
  const Path& path;
  Input& input;
  OrderedOutput::Slot& out;
  /// A number that orders the inputs. It rises from each input to the next, with gaps.
  std::uint64_t order;

  /// See for_each_block. Flushes the output when the input pauses. Damage is reported when the job
  /// ends, so that a command can print what it found before; returns false if there was any.
  /// JSON Lines always comes in whole lines, with its records.
  bool each_block(BlockRule rule, const OnBlock& on_block);

 private:
  friend Runner;
  Job(const Path& given, Input& opened, OrderedOutput::Slot& slot, std::uint64_t place,
      Workspace& workspace, Runner& runner);

  Workspace& workspace_;
  Runner& runner_;
  Hints::Inspection inspection_;
  std::exception_ptr damage_;
};

struct RunSettings {
  /// The word that the progress bar starts with. If it is empty, the run shows no bar.
  std::string_view activity;
  /// How often the command reads each file, so that the bar knows the total.
  std::uint64_t readings = 1;
  const Decoding& decoding;
  Risks risks;
  /// Whether to give no hints, and no message for a file that cannot be opened.
  bool is_silent;
  /// What standard input is called, if not by its usual name.
  std::optional<std::string> label;
  /// If this is set, it is called in place of open_input.
  std::function<Input(const Path&)> open;
  /// Whether all inputs go into one result, such as an index. The run then uses one thread. A
  /// std::system_error or a lack of memory is a failure of that result rather than of the current
  /// input, and so ends the run.
  bool fills_one_result = false;
};

class Runner {
 public:
  using OnInput = std::function<void(Job&)>;

  explicit Runner(RunSettings settings)
      : settings_(std::move(settings)), hints_(settings_.is_silent ? Risks() : settings_.risks) {}

  /// Calls `on_input` for each file and member. One that fails gets a message, and the others go
  /// on.
  void run(Paths& paths, const OnInput& on_input);

  /// Prints the hints and the warnings on fields. Call it after the last output.
  void give_hints();

  [[nodiscard]] FieldCheck& fields() { return fields_; }
  [[nodiscard]] bool failed() const { return failed_; }
  [[nodiscard]] bool has_read_input() const { return has_read_input_; }
  void each_workspace(const std::function<void(const Workspace&)>& visit) const;

 private:
  friend Job;
  /// A path, with the output slot and the workspace of the thread that handles it.
  struct Task {
    const Path& path;
    OrderedOutput::Slot& slot;
    Workspace& workspace;
    std::uint64_t& next_order;
  };

  /// Returns the workspaces of the threads that may help with the input of a slot. Only the first
  /// slot gets any, so no two inputs use them at once.
  std::span<Workspace> helpers_for(const OrderedOutput::Slot& slot);
  [[nodiscard]] std::size_t threads() const;
  void work(Paths& paths, Workspace& workspace);
  /// Works on the input that `open()` returns.
  void process(const Task& task, std::string_view name, const auto& open);
  void process_members(const Task& task, const Input& archive);

  RunSettings settings_;
  Hints hints_;
  FieldCheck fields_;
  const OnInput* on_input_ = nullptr;
  const Globs* globs_ = nullptr;
  bool has_one_path_ = false;
  std::vector<Workspace> workers_;
  std::vector<Workspace> helpers_;
  OrderedOutput output_;
  std::uint64_t slots_taken_ = 0;  // under the lock of the paths
  // Whether some threads have no path to work on: the paths have run out, or may be slow to come.
  std::atomic<bool> lacks_paths_ = false;
  std::atomic<bool> failed_ = false;
  std::atomic<bool> has_read_input_ = false;
  std::atomic<Omissions> omitted_members_ = 0;
};

}  // namespace cli
