// The ways to write a pattern.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "options/command.hpp"
#include "patterns/pattern.hpp"

namespace cli {

enum class Notation : std::uint8_t { plain, hex, escapes };

/// Returns enough of a pattern to recognise it in a message.
std::string excerpt(std::string_view pattern);

/// --hex and --escapes.
Flags notation_flags(Notation& notation);

/// Returns the pattern that `written` stands for in that notation.
Pattern decode(std::string_view written, Notation notation);

/// Returns the pattern in hex, with ? for each open digit.
std::string in_hex(const Pattern& pattern);

}  // namespace cli
