// One pass of `replace` over an input.
#pragma once

#include <optional>

#include "commands/replace/records.hpp"
#include "commands/replace/substitution.hpp"
#include "rewrite/exact.hpp"
#include "rewrite/not_text.hpp"
#include "run/runner.hpp"

namespace cli {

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

  /// It is called in a block's turn, once the sink has its result. `replacements` counts all so
  /// far.
  using AfterBlock = std::function<void(const Block&, Workspace&, std::uint64_t replacements)>;

  /// Gives the result, in the input's encoding, to the sink. Returns nothing if the input failed,
  /// which the job reports.
  std::optional<Outcome> run(Job& job, Encoder::Sink sink,
                             const AfterBlock& after_block = {}) const;
};

}  // namespace cli
