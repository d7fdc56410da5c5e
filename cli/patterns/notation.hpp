// The ways to write a pattern.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "options/command.hpp"
#include "patterns/pattern.hpp"

namespace cli {

enum class Notation : std::uint8_t { plain, hex, escapes };

/// Enough of a pattern to recognise it in a message.
std::string excerpt(std::string_view pattern);

/// --hex and --escapes.
Flags notation_flags(Notation& notation);

/// What `written` stands for.
Pattern decode(std::string_view written, Notation notation);

/// Its digits, with ? for each open one.
std::string in_hex(const Pattern& pattern);

}  // namespace cli
