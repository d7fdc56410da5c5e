// What the patterns mean for input that is JSON.
#pragma once

#include <occur/match.hpp>

#include "input/input.hpp"
#include "patterns/spelling/spellings.hpp"

namespace cli {

/// Lets the parsing of records skip the lines that cannot hold a pattern. Under a fold any line
/// could hold one, so it does nothing then.
void add_clues(Decoding& decoding, const Spellings& spellings, occur::Options options);

/// Whether the pattern holds JSON's own syntax, as `"level":"error"` does. Such a pattern is meant
/// for the bytes of a record, and not for one of its values.
bool spans_json_syntax(std::string_view pattern);

/// Returns the starts of the escapes that could hide or fake a match. `minds_neighbours` says that
/// the bytes around a match matter, as under -w, in which case any escape could. A pattern that
/// spans JSON's syntax is ignored, since the hint recommends --jsonl, which would not find it.
std::vector<std::string> risky_json_escapes(const Decoding& decoding, const PatternSet& patterns,
                                            const Forms& also, bool minds_neighbours);

}  // namespace cli
