#pragma once

#include <cstdint>
#include <ranges>
#include <string>
#include <string_view>

namespace occur {

/// The number in up to eight bytes, the lowest first.
inline std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const char byte : std::views::reverse(bytes))
    number = number << 8 | static_cast<std::uint8_t>(byte);
  return number;
}

/// The lowest `size` bytes of a number, the lowest first.
inline std::string little_endian_bytes(std::uint64_t number, std::size_t size) {
  std::string bytes;
  for (; bytes.size() < size; number >>= 8) bytes += static_cast<char>(number);
  return bytes;
}

}  // namespace occur
