// What `find`, `count` and `lines` have in common: their flags, their inputs and their exit status.
#pragma once

#include <atomic>
#include <optional>

#include "options/command.hpp"
#include "options/input_flags.hpp"
#include "output/style.hpp"
#include "patterns/pattern_flags.hpp"
#include "patterns/spelling/spellings.hpp"
#include "run/runner.hpp"

namespace cli {

/// A command calls take_patterns(), spell_patterns(), each_input() and conclude(), in that order.
class Search {
 public:
  enum class Report : std::uint8_t { results, paths_with, paths_without };

  /// Returns the shared flags, with the command's `matching` and `output` flags added to their
  /// sections, and `more` as further sections.
  Flags flags(Flags matching, Flags output, Flags more);

  /// Prints the version if -V asks for it, and returns whether it did.
  [[nodiscard]] bool answers_version() const;
  void take_patterns(Operands& operands);
  /// Fills in `spellings`. It adds --also and --fasta to the rules itself.
  void spell_patterns(SpellingRules rules = {});
  /// Returns the causes of a missed match that all searches share. `shows_lines` says that the
  /// results depend on line ends, so that a file with only CRs deserves a hint.
  [[nodiscard]] Risks risks(bool shows_lines) const;

  /// Calls `search` for each input, on several threads at once. `search` returns whether its input
  /// had a result.
  const Runner& each_input(Operands operands, const Risks& risks,
                           const std::function<bool(Job&)>& search);
  /// Records an input's result for the exit status, and carries out -q, -l and -L.
  void record_outcome(OrderedOutput::Slot& out, std::string_view name, bool found);
  /// Gives the hints and returns the exit status. Call it after the last output. `escapes_flag` is
  /// what a hint recommends for a pattern that seems to hold an escape.
  Status conclude(bool has_matched, std::string_view escapes_flag = "--escapes");

  /// Under -q, -l and -L, only whether an input has a match is of interest.
  [[nodiscard]] bool needs_only_yes_or_no() const { return quiet_ || listing != Report::results; }
  /// The most results that are needed of one input.
  [[nodiscard]] std::uint64_t most_needed() const {
    return needs_only_yes_or_no() ? std::min<std::uint64_t>(max_count_, 1) : max_count_;
  }
  [[nodiscard]] bool gives_hints() const { return !quiet_ && !inputs.is_silent; }
  /// Whether results are printed, and so are hints about them.
  [[nodiscard]] bool gives_hints_on_results() const {
    return gives_hints() && !needs_only_yes_or_no();
  }

  /// Gives a hint that a flag has no effect. It is no error, since scripts may pass such a flag.
  /// `where` goes on from "changes nothing", as in "with --json".
  void note_idle_flag(std::string_view flag, std::string_view where) const;

  /// Whether the input is one of several. A member of an archive always counts as such.
  [[nodiscard]] bool is_one_of_several(const Input& input) const {
    return has_several_inputs || input.is_member;
  }
  /// Applies --label to the name of an indexed input.
  [[nodiscard]] std::string_view labelled(std::string_view name) const {
    return label_ && name == display_name(std::string(standard_input)) ? *label_ : name;
  }
  [[nodiscard]] bool prints_path(bool one_of_several) const {
    return with_paths.value_or(one_of_several);
  }

  PatternFlags pattern_flags;
  InputFlags inputs;
  Style style;
  Report listing = Report::results;
  bool lists_as_json = false;
  std::optional<bool> with_paths;

  PatternSet patterns;
  std::optional<Spellings> spellings;
  bool has_several_inputs = false;

 private:
  Flags grep_file_flags();

  std::uint64_t max_count_ = unlimited;
  bool quiet_ = false;
  bool is_recursive_ = false;
  bool means_fixed_strings_ = false;
  bool wants_version_ = false;
  std::optional<std::string> label_;

  std::optional<Runner> runner_;  // It stays empty if an index is searched.
  std::atomic<bool> found_ = false;
};

}  // namespace cli
