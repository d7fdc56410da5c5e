// What the commands that search have in common: their flags, their set-up and their exit status.
#pragma once

#include <atomic>
#include <occur/finder.hpp>
#include <optional>

#include "options/command.hpp"
#include "options/input_flags.hpp"
#include "output/style.hpp"
#include "patterns/pattern_flags.hpp"
#include "run/runner.hpp"

namespace cli {

/// run() reads the patterns and calls search_all(), which calls a subclass in this order:
///
///   prepare(), add_risks()  once, on the main thread
///   search()                for each input, on several threads at once
///   merge_workspace()       for each thread's workspace, on the main thread
///   finish()                once, to print totals
class SearchCommand : public Command {
 public:
  Status run(Operands operands) final;

 protected:
  enum class Listing : std::uint8_t { results, paths_with, paths_without };

  /// Searches every input that the operands name. `patterns_` is set before this is called.
  virtual Status search_all(Operands operands);
  /// Checks the command's own flags and builds its Finder, before any input is searched.
  virtual void prepare() = 0;
  /// Searches one input, and returns whether it had what was looked for. Runs on any thread.
  virtual bool search(Job& job) = 0;
  /// Called for each thread's workspace once all inputs are searched.
  virtual void merge_workspace(const Workspace& /*workspace*/) {}
  virtual void finish() {}
  /// Adds the causes of a missed match that apply only to this command. See run/hints.hpp.
  virtual void add_risks(Risks& risks) const = 0;
  /// Whether any pattern has occurred.
  [[nodiscard]] virtual bool has_matched() const { return found_; }
  [[nodiscard]] virtual std::string_view escapes_flag() const { return "--escapes"; }
  /// Returns the record that -l and -L print for an input.
  [[nodiscard]] virtual std::string path_record(std::string_view name) const {
    return style_.path(name, '\n');
  }

  /// Returns the shared flags, with the command's `matching` and `output` flags added to their
  /// sections, and `more` as further sections.
  Flags search_flags(Flags matching, Flags output, Flags more);

  /// Records an input's result for the exit status, and carries out -q, -l and -L.
  void record_outcome(OrderedOutput::Slot& out, std::string_view name, bool found);

  /// If nothing has matched, says whether a pattern may have been meant as something else.
  void hint_at_lookalikes() const;

  /// Under -q, -l and -L, only whether an input has a match is of interest.
  [[nodiscard]] bool needs_only_yes_or_no() const { return quiet_ || listing_ != Listing::results; }
  /// The most results that are needed of one input.
  [[nodiscard]] std::uint64_t most_needed() const {
    return needs_only_yes_or_no() ? std::min<std::uint64_t>(max_count_, 1) : max_count_;
  }

  [[nodiscard]] bool gives_hints() const { return !quiet_ && !inputs_.is_silent; }
  [[nodiscard]] const occur::Finder& finder() const { return finder_.value(); }
  /// Whether the input is one of several. A member of an archive always counts as such.
  [[nodiscard]] bool is_one_of_several(const Input& input) const {
    return several_inputs_ || input.is_member;
  }
  [[nodiscard]] bool prints_path(bool one_of_several) const {
    return with_paths_.value_or(one_of_several);
  }

  PatternFlags pattern_flags_;
  InputFlags inputs_;
  Style style_;
  Listing listing_ = Listing::results;
  std::optional<bool> with_paths_;

  PatternSet patterns_;
  std::optional<occur::Finder> finder_;
  bool several_inputs_ = false;
  std::atomic<bool> found_ = false;

 private:
  Flags grep_file_flags();

  std::uint64_t max_count_ = unlimited;
  bool quiet_ = false;
  bool is_recursive_ = false;
  bool means_fixed_strings_ = false;
  bool wants_version_ = false;
  std::optional<std::string> label_;
};

}  // namespace cli
