// The operations of portable.hpp on AVX2.
#pragma once

#include <immintrin.h>

#include <cassert>

#include "simd/byte_table.hpp"
#include "simd/target.hpp"
#include "simd/word.hpp"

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
/// Four words are read from where they fit, and shifted to where they belong. So sizes from 8 on
/// take no branch, which would be mispredicted on rows of mixed lengths.
inline Bytes load_first(const char* bytes, std::size_t size) {
  assert(size < width);
  if (size < 8)
    return {
        _mm256_zextsi128_si256(_mm_set_epi64x(0, static_cast<long long>(load_word(bytes, size))))};
  const std::size_t last = size - 8;
  const auto word = [=](std::size_t at) {
    return static_cast<long long>(load_word(bytes + (at < last ? at : last)));
  };
  const __m256i bits_too_early = _mm256_subs_epu16(
      _mm256_set_epi64x(192, 128, 64, 0), _mm256_set1_epi64x(8 * static_cast<long long>(last)));
  return {
      _mm256_srlv_epi64(_mm256_set_epi64x(word(last), word(16), word(8), word(0)), bits_too_early)};
}
inline void store(char* to, Bytes a) { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), a.raw); }
inline Bytes splat(char byte) { return {_mm256_set1_epi8(byte)}; }
inline Bytes operator&(Bytes a, Bytes b) { return {_mm256_and_si256(a.raw, b.raw)}; }
inline Bytes operator|(Bytes a, Bytes b) { return {_mm256_or_si256(a.raw, b.raw)}; }
inline Bytes lower(Bytes a) {
  const __m256i a_lowest = _mm256_add_epi8(a.raw, _mm256_set1_epi8(0x80 - 'A'));
  const __m256i capital = _mm256_cmpgt_epi8(_mm256_set1_epi8(-128 + 26), a_lowest);
  return {_mm256_or_si256(a.raw, _mm256_and_si256(capital, _mm256_set1_epi8(0x20)))};
}
inline Bytes spaced(Bytes a) {
  const __m256i tab_lowest = _mm256_add_epi8(a.raw, _mm256_set1_epi8(0x80 - '\t'));
  const __m256i white = _mm256_cmpgt_epi8(_mm256_set1_epi8(-128 + 5), tab_lowest);
  return {_mm256_max_epu8(a.raw, _mm256_and_si256(white, _mm256_set1_epi8(' ')))};
}
inline Mask equal(Bytes a, Bytes b) { return {_mm256_cmpeq_epi8(a.raw, b.raw)}; }
inline Mask operator&(Mask a, Mask b) { return {_mm256_and_si256(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {_mm256_or_si256(a.raw, b.raw)}; }
inline std::uint64_t bits(Mask a) {
  return static_cast<std::uint32_t>(_mm256_movemask_epi8(a.raw));
}

struct Lookup {
  __m256i table;
};
inline Lookup prepare(const ByteTable& table, Half half) {
  const auto& entries = table.by_four_bits[static_cast<std::size_t>(half)];
  return {_mm256_broadcastsi128_si256(
      _mm_loadu_si128(reinterpret_cast<const __m128i*>(entries.data())))};
}
template <Half half>
Bytes look_up(Lookup lookup, Bytes a) {
  const Bytes shifted = half == Half::high ? Bytes{_mm256_srli_epi16(a.raw, 4)} : a;
  return {_mm256_shuffle_epi8(lookup.table, (shifted & splat(15)).raw)};
}

}  // namespace occur::simd::avx2
OCCUR_TARGET_END
