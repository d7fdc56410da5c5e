#pragma once

#include <array>
#include <memory>

#include "options/command.hpp"

namespace cli {

std::unique_ptr<Command> make_find();
std::unique_ptr<Command> make_count();
std::unique_ptr<Command> make_lines();
std::unique_ptr<Command> make_replace();
std::unique_ptr<Command> make_borders();
std::unique_ptr<Command> make_explain();

inline constexpr auto commands = std::to_array<CommandEntry>({
    {"find", "PATTERN [PATH...]", "every occurrence, with its place", make_find},
    {"count", "PATTERN [PATH...]", "how many there are", make_count},
    {"lines", "PATTERN [PATH...]", "the lines that hold one, as grep -F prints them", make_lines},
    {"replace", "OLD NEW [PATH...]", "rewrite a stream or files", make_replace},
    {"borders", "STRING", "prefix function, borders and period", make_borders},
    {"explain", "PATTERN [TEXT]", "Knuth-Morris-Pratt, step by step", make_explain},
});

}  // namespace cli
