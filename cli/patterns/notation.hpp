// The ways to write a pattern.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "options/command.hpp"

namespace cli {

enum class Notation : std::uint8_t { plain, hex, escapes };

/// Enough of a pattern to recognise it in a message.
std::string excerpt(std::string_view pattern);

/// --hex and --escapes.
Flags notation_flags(Notation& notation);

/// The bytes that `written` stands for.
std::string decode(std::string_view written, Notation notation);

}  // namespace cli
