// Text in other encodings becomes UTF-8. Bad bytes become U+FFFD, so that the rest is searched;
// they are reported at the end.
#pragma once

#include <memory>
#include <string>

#include "input/stages/conversion.hpp"

namespace cli {

/// `first_offset` is that of the first byte in its file, for messages.
std::unique_ptr<Codec> decoder(const std::string& encoding, std::uint64_t first_offset);

}  // namespace cli
