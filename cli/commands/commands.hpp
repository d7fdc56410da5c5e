#pragma once

#include <array>
#include <memory>

#include "options/command.hpp"

namespace cli {

std::unique_ptr<Command> make_find();
std::unique_ptr<Command> make_count();
std::unique_ptr<Command> make_lines();
std::unique_ptr<Command> make_replace();
std::unique_ptr<Command> make_index_build();
std::unique_ptr<Command> make_index_info();
std::unique_ptr<Command> make_index_verify();
std::unique_ptr<Command> make_repeats();
std::unique_ptr<Command> make_borders();
std::unique_ptr<Command> make_explain();

inline constexpr auto commands = std::to_array<CommandEntry>({
    {"find", "PATTERN [PATH...]", "every occurrence, with its place", make_find},
    {"count", "PATTERN [PATH...]", "how many there are", make_count},
    {"lines", "PATTERN [PATH...]", "the lines that hold one, as grep -F prints them", make_lines},
    {"replace", "OLD NEW [PATH...]", "rewrite a stream or files", make_replace},
    {"index build", "-o FILE PATH...", "index a text once, ask it many times", make_index_build},
    {"index info", "FILE", "what an index holds", make_index_info},
    {"index verify", "FILE", "check every byte of an index", make_index_verify},
    {"repeats", "FILE", "the longest repeated passages", make_repeats},
    {"borders", "STRING", "prefix function, borders and period", make_borders},
    {"explain", "PATTERN [TEXT]", "Knuth-Morris-Pratt, step by step", make_explain},
});

}  // namespace cli
