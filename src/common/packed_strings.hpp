// PackedStrings is defined among the public headers, since their templates gather patterns in it.
#pragma once

#include <occur/detail/packed_strings.hpp>

namespace occur {

using detail::PackedStrings;

}  // namespace occur
