#pragma once

#include <array>
#include <memory>

#include "options/command.hpp"

namespace cli {

std::unique_ptr<Command> make_find();
std::unique_ptr<Command> make_count();

inline constexpr auto commands = std::to_array<CommandEntry>({
    {"find", "PATTERN [PATH...]", "every occurrence, with its place", make_find},
    {"count", "PATTERN [PATH...]", "how many there are", make_count},
});

}  // namespace cli
