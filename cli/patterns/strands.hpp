#pragma once

#include <string>
#include <string_view>

namespace cli {

/// The motif as the other strand spells it. Throws if it has a letter that is no IUPAC code.
std::string reverse_complement(std::string_view motif);

/// As an index holds sequences.
std::string in_capitals(std::string_view letters);

}  // namespace cli
