// Machine words: eight bytes as one integer (SWAR), the first byte lowest on every machine.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "platform/compiler.hpp"

namespace occur::simd {

constexpr std::uint64_t repeated(std::uint8_t byte) { return 0x0101010101010101ULL * byte; }

/// The lowest `count` bits, up to 64.
constexpr std::uint64_t low_bits(std::size_t count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

constexpr std::size_t lowest_bit(std::uint64_t bits) {
  return static_cast<std::size_t>(std::countr_zero(bits));
}

/// `bits` is not zero.
constexpr std::size_t highest_bit(std::uint64_t bits) {
  return static_cast<std::size_t>(63 - std::countl_zero(bits));
}

constexpr std::size_t count_bits(std::uint64_t bits) {
  return static_cast<std::size_t>(std::popcount(bits));
}

template <std::size_t size = 8>
std::uint64_t load_word(const char* bytes) {
  if constexpr (size == 2 && std::endian::native == std::endian::little) {
    std::uint16_t pair = 0;  // GCC would merge two bytes into a wider register, which is slow
    std::memcpy(&pair, bytes, size);
    return pair;
  }
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, size);
  return std::endian::native == std::endian::little ? word : platform::byteswap(word);
}

inline void store_word(char* to, std::uint64_t word) {
  if (std::endian::native == std::endian::big) word = platform::byteswap(word);
  std::memcpy(to, &word, sizeof word);
}

/// Reads only the first `size` bytes, up to 8. The others are zero.
inline std::uint64_t load_word(const char* bytes, std::size_t size) {
  if (size >= 8) return load_word(bytes);
  if (size >= 4) return load_word<4>(bytes) | load_word<4>(bytes + size - 4) << (8 * (size - 4));
  if (size >= 2) return load_word<2>(bytes) | load_word<2>(bytes + size - 2) << (8 * (size - 2));
  return size == 1 ? load_word<1>(bytes) : 0;
}

/// Sets the top bit of each byte in the ASCII range [first, last], and clears all other bits.
constexpr std::uint64_t bytes_between(std::uint64_t word, std::uint8_t first, std::uint8_t last) {
  const std::uint64_t ascii = word & repeated(0x7f);
  const std::uint64_t from_first = ascii + repeated(0x80) - repeated(first);
  const std::uint64_t past_last = ascii + repeated(0x7f) - repeated(last);
  return from_first & ~past_last & ~word & repeated(0x80);
}

/// A to Z become a to z.
constexpr std::uint64_t lower_word(std::uint64_t word) {
  return word | bytes_between(word, 'A', 'Z') >> 2;
}

constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }

constexpr char lower_byte(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + ('a' - 'A')) : byte;
}

}  // namespace occur::simd
