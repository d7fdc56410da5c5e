#pragma once

#include <span>
#include <string>

#include "options/command.hpp"

namespace cli {

inline constexpr std::string_view tagline =
    "exact string search: every occurrence, in linear time and fixed memory";

/// What `occur --version` prints.
std::string version_line();

/// Returns all of a flag's long names, and its value, as in "--around N".
std::string long_form(const Flag& flag);

/// What `occur --help` prints.
std::string overview(std::span<const CommandEntry> commands);

/// What `occur COMMAND --help` prints.
std::string help(const CommandEntry& entry);

/// Returns the man page in roff.
std::string man_page(std::span<const CommandEntry> commands);

/// Returns the completion script for bash, zsh or fish, and "" for any other shell.
std::string completions(std::string_view shell, std::span<const CommandEntry> commands);

}  // namespace cli
