// What to tell a user who typed a command or a flag that occur does not have.
#pragma once

#include <span>
#include <string>

#include "options/command.hpp"

namespace cli {

std::string advice_on_option(const CommandEntry& command, const std::string& option);
std::string advice_on_command(std::span<const std::string> words);

}  // namespace cli
