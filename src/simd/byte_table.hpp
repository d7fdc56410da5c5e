// Eight sets of bytes, in the forms that each instruction set looks up fastest.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace occur::simd {

/// Bit i of an entry stands for set i. The smaller forms let more bytes into a set, never fewer.
struct ByteTable {
  void add(char member, std::uint8_t sets) {
    const auto byte = static_cast<std::uint8_t>(member);
    by_byte[byte] |= sets;
    by_low_six[byte % 64] |= sets;
    by_low_four[byte % 16] |= sets;
    by_high_four[byte / 16] |= sets;
  }

  void add_every_byte(std::uint8_t sets) {
    for (const std::span<std::uint8_t> form : std::initializer_list<std::span<std::uint8_t>>{
             by_byte, by_low_six, by_low_four, by_high_four}) {
      for (std::uint8_t& entry : form) entry |= sets;
    }
  }

  /// For instruction sets with no shuffle: looks up the eight bytes of a word.
  [[nodiscard]] std::uint64_t look_up(std::uint64_t word) const {
    std::uint64_t sets = 0;
    for (int shift = 0; shift < 64; shift += 8)
      sets |= std::uint64_t{by_byte[word >> shift & 0xff]} << shift;
    return sets;
  }

  std::array<std::uint8_t, 256> by_byte{};
  std::array<std::uint8_t, 64> by_low_six{};
  std::array<std::uint8_t, 16> by_low_four{};
  std::array<std::uint8_t, 16> by_high_four{};
};

}  // namespace occur::simd
