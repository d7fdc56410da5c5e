#pragma once

#include <string>

#include "input/input.hpp"

namespace cli {

/// All of an input's text. One of more than `most` bytes is refused, unread if its size is known.
/// `inspect` sees each chunk as it comes.
std::string read_whole(Input& input, std::size_t most, const OnBytes& inspect = {});

}  // namespace cli
