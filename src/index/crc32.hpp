#pragma once

#include <cstdint>
#include <string_view>

namespace occur::index {

/// The CRC-32 of gzip and PNG. To continue a checksum, pass that of the earlier bytes as `before`.
std::uint32_t crc32(std::string_view bytes, std::uint32_t before = 0);

}  // namespace occur::index
