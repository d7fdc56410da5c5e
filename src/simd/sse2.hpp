// The operations of portable.hpp on SSE2, which every x86-64 has.
#pragma once

#include <emmintrin.h>

#include <cassert>

#include "simd/byte_table.hpp"
#include "simd/target.hpp"
#include "simd/word.hpp"

#define OCCUR_FEATURES "sse2"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::simd::sse2 {

inline constexpr std::size_t width = 16;

struct Bytes {
  __m128i raw;
};
struct Mask {
  __m128i raw;
};

inline Bytes load(const char* bytes) {
  return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes))};
}
inline Bytes load_first(const char* bytes, std::size_t size) {
  assert(size < width);
  const std::uint64_t high = size > 8 ? load_word(bytes + 8, size - 8) : 0;
  return {_mm_set_epi64x(static_cast<std::int64_t>(high),
                         static_cast<std::int64_t>(load_word(bytes, size)))};
}
inline void store(char* to, Bytes a) { _mm_storeu_si128(reinterpret_cast<__m128i*>(to), a.raw); }
inline Bytes splat(char byte) { return {_mm_set1_epi8(byte)}; }
inline Bytes operator&(Bytes a, Bytes b) { return {_mm_and_si128(a.raw, b.raw)}; }
inline Bytes operator|(Bytes a, Bytes b) { return {_mm_or_si128(a.raw, b.raw)}; }
inline Bytes lower(Bytes a) {
  const __m128i a_lowest = _mm_add_epi8(a.raw, _mm_set1_epi8(0x80 - 'A'));
  const __m128i capital = _mm_cmpgt_epi8(_mm_set1_epi8(-128 + 26), a_lowest);
  return {_mm_or_si128(a.raw, _mm_and_si128(capital, _mm_set1_epi8(0x20)))};
}
inline Bytes spaced(Bytes a) {
  const __m128i tab_lowest = _mm_add_epi8(a.raw, _mm_set1_epi8(0x80 - '\t'));
  const __m128i white = _mm_cmpgt_epi8(_mm_set1_epi8(-128 + 5), tab_lowest);
  return {_mm_max_epu8(a.raw, _mm_and_si128(white, _mm_set1_epi8(' ')))};
}
inline Mask equal(Bytes a, Bytes b) { return {_mm_cmpeq_epi8(a.raw, b.raw)}; }
inline Mask operator&(Mask a, Mask b) { return {_mm_and_si128(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {_mm_or_si128(a.raw, b.raw)}; }
inline std::uint64_t bits(Mask a) { return static_cast<std::uint32_t>(_mm_movemask_epi8(a.raw)); }

struct Lookup {
  const ByteTable* table;
};
inline Lookup prepare(const ByteTable& table, Half /*half*/) { return {&table}; }
template <Half>
Bytes look_up(Lookup lookup, Bytes a) {
  std::array<char, width> bytes;
  store(bytes.data(), a);
  return {
      _mm_set_epi64x(static_cast<std::int64_t>(lookup.table->look_up(load_word(&bytes[8]))),
                     static_cast<std::int64_t>(lookup.table->look_up(load_word(bytes.data()))))};
}

}  // namespace occur::simd::sse2
OCCUR_TARGET_END
