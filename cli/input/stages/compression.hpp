// Recognises compressed data by its first bytes, and reads all its members.
#pragma once

#include <memory>
#include <string_view>

#include "input/stages/conversion.hpp"

namespace cli {

/// The format's name, or nothing.
std::string_view compression_of(std::string_view head);
bool may_grow_into_compression(std::string_view head);

/// For data that starts with `head`.
std::unique_ptr<Codec> decompressor(std::string_view head);

}  // namespace cli
