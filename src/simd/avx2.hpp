// The operations of portable.hpp on AVX2.
#pragma once

#include <immintrin.h>

#include "simd/byte_table.hpp"
#include "simd/sse2.hpp"
#include "simd/target.hpp"

#undef OCCUR_FEATURES
#define OCCUR_FEATURES "avx2,bmi,bmi2,popcnt"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::simd::avx2 {

inline constexpr std::size_t width = 32;

struct Bytes {
  __m256i raw;
};
struct Mask {
  __m256i raw;
};

inline Bytes load(const char* bytes) {
  return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes))};
}
inline Bytes load_first(const char* bytes, std::size_t size) {
  if (size < 16) return {_mm256_zextsi128_si256(sse2::load_first(bytes, size).raw)};
  return {_mm256_set_m128i(sse2::load_first(bytes + 16, size - 16).raw, sse2::load(bytes).raw)};
}
inline Bytes splat(char byte) { return {_mm256_set1_epi8(byte)}; }
inline Bytes operator&(Bytes a, Bytes b) { return {_mm256_and_si256(a.raw, b.raw)}; }
inline Bytes operator|(Bytes a, Bytes b) { return {_mm256_or_si256(a.raw, b.raw)}; }
inline Bytes lower(Bytes a) {
  const __m256i a_lowest = _mm256_add_epi8(a.raw, _mm256_set1_epi8(0x80 - 'A'));
  const __m256i capital = _mm256_cmpgt_epi8(_mm256_set1_epi8(-128 + 26), a_lowest);
  return {_mm256_or_si256(a.raw, _mm256_and_si256(capital, _mm256_set1_epi8(0x20)))};
}
inline Mask equal(Bytes a, Bytes b) { return {_mm256_cmpeq_epi8(a.raw, b.raw)}; }
inline Mask operator&(Mask a, Mask b) { return {_mm256_and_si256(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {_mm256_or_si256(a.raw, b.raw)}; }
inline std::uint64_t bits(Mask a) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(a.raw));
}

struct Lookup {
  __m256i low;
  __m256i high;
};
inline Lookup prepare(const ByteTable& table) {
  return {_mm256_broadcastsi128_si256(
              _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.by_low_four.data()))),
          _mm256_broadcastsi128_si256(
              _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.by_high_four.data())))};
}
inline Bytes look_up(Lookup lookup, Bytes a) {
  const Bytes high = Bytes{_mm256_srli_epi16(a.raw, 4)} & splat(15);
  return Bytes{_mm256_shuffle_epi8(lookup.low, (a & splat(15)).raw)} &
         Bytes{_mm256_shuffle_epi8(lookup.high, high.raw)};
}

}  // namespace occur::simd::avx2
OCCUR_TARGET_END
