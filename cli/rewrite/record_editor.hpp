// Changes values of JSON Lines. Only the bytes that spell a change are touched, so a sound record
// stays sound.
#pragma once

#include <optional>

#include "input/splitters/json/records.hpp"
#include "run/draft.hpp"

namespace cli {

/// Writes a block's lines into a draft. It borrows the block and the draft.
class RecordEditor {
 public:
  RecordEditor(const Block& lines, Draft& draft) : lines_(lines), draft_(draft) {}

  /// Replaces a match by `text`, which must have its JSON escapes already. The match has the
  /// offsets of the block's values, and matches must come in the order of their starts. A match
  /// that overlaps the one before only extends it, so overlapping secrets share one mask.
  void replace(std::size_t value, const occur::Match& match, std::string_view text);

  /// Writes the rest.
  void finish();

 private:
  void copy_up_to(std::size_t end);
  void end_value();

  const Block& lines_;
  Draft& draft_;
  std::size_t done_ = 0;
  std::optional<std::size_t> value_;
  std::size_t value_start_ = 0;  // in the draft
};

}  // namespace cli
