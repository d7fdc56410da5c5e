// The vector operations in plain integer arithmetic. This file also documents them.
#pragma once

#include <cassert>

#include "simd/byte_table.hpp"
#include "simd/target.hpp"
#include "simd/word.hpp"

#define OCCUR_FEATURES "sse2"  // the baseline, where a target must be named

namespace occur::simd::portable {

inline constexpr std::size_t width = 8;

/// `width` bytes.
struct Bytes {
  std::uint64_t raw;
};

/// A yes or no for each byte.
struct Mask {
  std::uint64_t raw;
};

inline Bytes load(const char* bytes) { return {load_word(bytes)}; }

/// Reads only the first `size` bytes, fewer than `width`. The others are zero.
inline Bytes load_first(const char* bytes, std::size_t size) {
  assert(size < width);
  return {load_word(bytes, size)};
}

inline void store(char* to, Bytes a) { store_word(to, a.raw); }

inline Bytes splat(char byte) { return {repeated(static_cast<std::uint8_t>(byte))}; }
inline Bytes operator&(Bytes a, Bytes b) { return {a.raw & b.raw}; }
inline Bytes operator|(Bytes a, Bytes b) { return {a.raw | b.raw}; }

/// A to Z become a to z.
inline Bytes lower(Bytes a) { return {lower_word(a.raw)}; }

/// Tab, line feed, vertical tab, form feed and carriage return become spaces.
inline Bytes spaced(Bytes a) {
  const std::uint64_t white = (bytes_between(a.raw, '\t', '\r') >> 7) * 0xff;
  return {(a.raw & ~white) | (repeated(' ') & white)};
}

inline Mask equal(Bytes a, Bytes b) {
  const std::uint64_t difference = a.raw ^ b.raw;
  return {~(((difference & repeated(0x7f)) + repeated(0x7f)) | difference) & repeated(0x80)};
}

inline Mask operator&(Mask a, Mask b) { return {a.raw & b.raw}; }
inline Mask operator|(Mask a, Mask b) { return {a.raw | b.raw}; }

/// Bit i is the answer for byte i. The product gathers the top bit of each byte in the top byte.
inline std::uint64_t bits(Mask a) { return a.raw * 0x0002040810204081ULL >> 56; }

/// A ByteTable, as this instruction set holds it to look up one half of each byte.
struct Lookup {
  const ByteTable* table;
};
inline Lookup prepare(const ByteTable& table, Half /*half*/) { return {&table}; }

/// Each byte becomes the sets that it is in, and perhaps some more.
template <Half>
Bytes look_up(Lookup lookup, Bytes a) {
  return {lookup.table->look_up(a.raw)};
}

}  // namespace occur::simd::portable
