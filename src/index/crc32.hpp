#pragma once

#include <cstdint>
#include <string_view>

namespace occur::index {

/// The CRC-32 of gzip and PNG. `before` is that of the bytes before these.
std::uint32_t crc32(std::string_view bytes, std::uint32_t before = 0);

}  // namespace occur::index
