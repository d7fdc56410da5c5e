// Patterns that were probably meant as something other than a fixed string.
#pragma once

#include <string>

#include "patterns/notation.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// Returns a hint if a pattern looks like a regular expression or an escape, or "". It is for a run
/// that found nothing. It quotes no pattern, since that may be a secret. `escapes_flag` is what the
/// hint recommends for a pattern that seems to hold an escape.
std::string hint_on_lookalikes(const PatternSet& patterns, Notation notation,
                               std::string_view escapes_flag = "--escapes");

}  // namespace cli
