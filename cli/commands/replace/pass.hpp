// One pass of `replace` over an input.
#pragma once

#include <optional>

#include "commands/replace/records.hpp"
#include "commands/replace/substitution.hpp"
#include "rewrite/exact.hpp"
#include "rewrite/not_text.hpp"
#include "run/runner.hpp"

namespace cli {

/// Throws NotText for a format that a replacement would corrupt. Only compression counts unless the
/// result is to overwrite the file.
void check_format(const Input& input, bool overwrites);

struct Pass {
  const Substitution& substitution;
  /// Whether binary files are refused, because the result would overwrite the file.
  bool needs_text;
  /// Whether a text of unknown encoding must be valid UTF-8, because NEW is not ASCII.
  bool needs_utf8;
  /// Whether an OLD is not ASCII, so that a wrong guess of the encoding could hide it.
  bool seeks_beyond_ascii;
  /// It is there for JSON Lines.
  std::optional<RecordReplacer> records;

  struct Outcome {
    std::uint64_t replacements = 0;
    /// The first line of JSON Lines that is not JSON, and was left with a match in it.
    std::optional<std::uint64_t> left_line;
  };

  /// Gives the result, in the input's encoding, to the sink. Returns nothing if the input failed,
  /// which the job reports.
  std::optional<Outcome> run(Job& job, Encoder::Sink sink) const;
};

}  // namespace cli
