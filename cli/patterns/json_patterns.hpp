// What the patterns mean for input that is JSON.
#pragma once

#include <occur/match.hpp>

#include "input/input.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// Lets the reading of records pass over the lines that cannot hold a pattern.
void add_clues(Decoding& decoding, const PatternSet& patterns, bool ignore_case);

/// Whether JSON's escapes could hide or fake a match, since the text is not read as records. With
/// `minds_neighbours`, that is so for any pattern. But --jsonl would lose one that spans JSON's own
/// syntax, so such a pattern never counts.
bool risks_json_escapes(const Decoding& decoding, const PatternSet& patterns,
                        bool minds_neighbours);

}  // namespace cli
