// One pass of `replace` over an input.
#pragma once

#include <optional>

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

  struct Outcome {
    std::uint64_t replacements = 0;
    /// The first line of JSON Lines that is not JSON, and was left with a match in it.
    std::optional<std::uint64_t> left_line;
  };

  /// Is shown each draft, in order, once the sink has been given its text.
  struct Observer {
    std::function<void(const Block&, const Draft&)> on_draft;
    bool needs_alignments;
  };

  /// Gives the result, in the input's encoding, to the sink. Returns nothing if the input failed,
  /// which the job reports.
  std::optional<Outcome> run(Job& job, OnBytes sink, const Observer& observer = {}) const;
};

}  // namespace cli
