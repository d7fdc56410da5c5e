// What the patterns mean for input that is JSON.
#pragma once

#include <occur/match.hpp>

#include "input/input.hpp"
#include "patterns/spelling/spellings.hpp"

namespace cli {

/// Lets the reading of records pass over the lines that cannot hold a pattern. Under a fold,
/// any line can.
void add_clues(Decoding& decoding, const Spellings& spellings, occur::Options options);

/// Whether it holds JSON's own syntax, as `"level":"error"` does, and so is meant for the bytes.
bool spans_json_syntax(std::string_view pattern);

/// Returns the starts of the escapes that could hide or fake a match. With `minds_neighbours`, any
/// escape can. A pattern that spans JSON's syntax never counts, since --jsonl would lose it.
std::vector<std::string> risky_json_escapes(const Decoding& decoding, const PatternSet& patterns,
                                            bool minds_neighbours);

}  // namespace cli
