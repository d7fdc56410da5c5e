// The .Z format of `compress`, which only libarchive reads.
#pragma once

#include <memory>

#include "input/stages/source.hpp"

namespace cli {

std::unique_ptr<Source> from_dot_z(std::unique_ptr<Source> packed);

}  // namespace cli
