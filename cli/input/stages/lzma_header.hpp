// The lzma format has no signature, and a table of numbers can look like its header.
#pragma once

#include <string_view>

namespace cli {

bool looks_like_lzma(std::string_view head, std::string_view path);

}  // namespace cli
