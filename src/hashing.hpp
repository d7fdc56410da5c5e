// The multiplicative hashing that the library's hash tables and filters share. A product mixes a
// number's bits upwards, so a table takes its slot from the high bits of a hash.
#pragma once

#include <cstddef>
#include <cstdint>

namespace occur {

/// Odd numbers with well-mixed bits.
inline constexpr std::uint64_t mixer_a = 0x9e3779b97f4a7c15;
inline constexpr std::uint64_t mixer_b = 0xbf58476d1ce4e5b9;
inline constexpr std::uint64_t mixer_c = 0x94d049bb133111eb;
inline constexpr std::uint64_t mixer_d = 0xd6e8feb86659fd93;
inline constexpr std::uint64_t mixer_e = 0xc2b2ae3d27d4eb4f;

/// Makes the high bits depend on all bits.
constexpr std::uint64_t mixed(std::uint64_t hash) { return (hash ^ hash >> 32) * mixer_a; }

/// Hashes up to 16 bytes, given as two words.
constexpr std::uint64_t hash_of_words(std::uint64_t first, std::uint64_t second) {
  return first * mixer_a + second * mixer_e;
}

/// Maps a hash to a slot of a table with `size` slots, where `size` is below 2^32.
constexpr std::size_t slot_of(std::uint64_t hash, std::size_t size) {
  return static_cast<std::size_t>((hash >> 32) * size >> 32);
}

}  // namespace occur
