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
  /// Leaves the warnings to a later run with this rule, and tells it which names were seen here.
  void hand_over(RecordRule& rule);

 private:
  std::mutex mutex_;
  std::optional<FieldSurvey> all_;  // with the first input's fields
  std::string first_name_;
  std::uint64_t first_order_ = 0;
  bool is_muted_ = false;
};

/// The records of one input.
///
/// Which lines are checked must not depend on timing. So while a name is unseen, a block is split
/// only in its turn. After that, blocks are split at once.
class RecordSplitter {
 public:
  /// It borrows all three.
  RecordSplitter(const RecordRule& rule, const Input& input, Hints::Inspection& inspection);

  /// Returns how a command that wants `rule` gets its blocks instead.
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
  /// A block is searched only once no earlier one can be refused, since a count is not taken back.
  Turnstile splitting_;
  std::atomic<bool> lacks_a_name_;
  std::atomic<bool> has_noted_stray_ = false;
  std::atomic<bool> has_ended_ = false;
};

}  // namespace cli
