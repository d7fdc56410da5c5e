// The two ways to show a trace.
#pragma once

#include <string>
#include <string_view>

#include "commands/explain/trace.hpp"
#include "output/style.hpp"

namespace cli {

/// Returns the trace as text for a terminal.
std::string narrate(const Trace& trace, const Style& style);

/// Every page has this near its start, so it tells a page from other files.
inline constexpr std::string_view page_title = "<title>Knuth-Morris-Pratt, step by step</title>";

/// Returns the trace as a self-contained HTML page. Its heading quotes `operands`, which are the
/// pattern and any text as they were typed.
std::string page(const Trace& trace, const Operands& operands);

}  // namespace cli
