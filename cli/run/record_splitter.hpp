// Splits the blocks of JSON Lines on the threads that read them, and warns of lines that are not
// JSON and of fields that no record has.
#pragma once

#include <atomic>
#include <mutex>

#include "input/splitters/json/records.hpp"
#include "run/blocks.hpp"
#include "run/hints.hpp"

namespace cli {

/// Gathers the surveys of all inputs. Safe to use from several threads.
class FieldCheck {
 public:
  /// Inputs with a lower `order` come first. `is_whole` says whether all records were surveyed.
  void add(const FieldSurvey& survey, std::string_view name, std::uint64_t order, bool is_whole);
  /// Prints a warning for each name that no record has had, unless it has done so before.
  void warn();
  /// Gives no warnings for this run, and notes in `rule` which names were seen. A later run with
  /// that rule then warns only of the names that neither run has seen.
  void hand_over(RecordRule& rule);

 private:
  std::mutex mutex_;
  std::optional<FieldSurvey> all_;  // with the first input's fields
  std::string first_name_;
  std::uint64_t first_order_ = 0;
  bool is_muted_ = false;
};

/// Splits the blocks of one input into records.
///
/// While a name of --field or --id has not been seen, every line is parsed to look for it. Which
/// lines are parsed must not depend on timing, so until then a block is split only in its turn.
/// After that, threads split their blocks at once.
class RecordSplitter {
 public:
  /// It borrows its arguments.
  RecordSplitter(const RecordRule& rule, const Input& input, Hints::Inspection& inspection);

  /// Returns the rule by which JSON Lines is read, for a command that has asked for `rule`.
  static BlockRule in_lines(BlockRule rule);

  /// Gives the block with its records to `on_block`.
  void process(const Block& lines, Turn& turn, Workspace& workspace, const OnBlock& on_block);

  [[nodiscard]] const FieldSurvey& survey() const { return survey_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

 private:
  Block split(const Block& lines, Turn& turn, Workspace& workspace);
  void note_stray(const Records& records, std::size_t value);

  const RecordRule& rule_;
  const Input& input_;
  Hints::Inspection& inspection_;
  FieldSurvey survey_;
  /// A block waits here until all earlier blocks have been split. One of those may refuse a line
  /// and so end the input, and the matches that a later block had counted could not be taken back.
  Turnstile splitting_;
  std::atomic<bool> lacks_a_name_;
  std::atomic<bool> has_noted_stray_ = false;
  std::atomic<bool> has_ended_ = false;
};

}  // namespace cli
