#pragma once

#include <string>
#include <string_view>

namespace cli {

/// The motif as the other strand spells it. Throws if it has a letter that is no IUPAC code.
std::string reverse_complement(std::string_view motif);

}  // namespace cli
