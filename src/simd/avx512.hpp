// The operations of portable.hpp on AVX-512 with byte permutes: Ice Lake, Zen 4 and later.
#pragma once

#include <immintrin.h>

#include <cassert>

#include "simd/byte_table.hpp"
#include "simd/target.hpp"
#include "simd/word.hpp"

// Clang 18 to 21 count the 512-bit registers as a feature of their own, which Zig turns off.
#if defined(__clang__) && !defined(__APPLE__) && __clang_major__ >= 18 && __clang_major__ <= 21
#define OCCUR_FEATURES "avx512f,avx512bw,avx512vl,avx512vbmi,bmi,bmi2,popcnt,evex512"
#else
#define OCCUR_FEATURES "avx512f,avx512bw,avx512vl,avx512vbmi,bmi,bmi2,popcnt"
#endif

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::simd::avx512 {

inline constexpr std::size_t width = 64;

struct Bytes {
  __m512i raw;
};
/// A zero byte stands for true. Logic on vectors is a quarter faster than on mask registers.
struct Mask {
  __m512i raw;
};

/// As low_bits(), in one instruction, for a count below 256.
inline std::uint64_t low_bits_by_bzhi(std::size_t count) {
#if defined(__x86_64__) || defined(_M_X64)
  return _bzhi_u64(~std::uint64_t{0}, static_cast<unsigned>(count));
#else
  return low_bits(count);
#endif
}

inline Bytes load(const char* bytes) { return {_mm512_loadu_si512(bytes)}; }
inline Bytes load_first(const char* bytes, std::size_t size) {
  assert(size < 256);
  return {_mm512_maskz_loadu_epi8(low_bits_by_bzhi(size), bytes)};
}
inline void store(char* to, Bytes a) { _mm512_storeu_si512(to, a.raw); }
inline Bytes splat(char byte) { return {_mm512_set1_epi8(byte)}; }
inline Bytes operator&(Bytes a, Bytes b) { return {_mm512_and_si512(a.raw, b.raw)}; }
inline Bytes operator|(Bytes a, Bytes b) { return {_mm512_or_si512(a.raw, b.raw)}; }
inline Bytes lower(Bytes a) {
  const __m512i from_a = _mm512_sub_epi8(a.raw, _mm512_set1_epi8('A'));
  const __mmask64 capital = _mm512_cmplt_epu8_mask(from_a, _mm512_set1_epi8(26));
  return {_mm512_mask_add_epi8(a.raw, capital, a.raw, _mm512_set1_epi8(0x20))};
}
inline Bytes spaced(Bytes a) {
  const __m512i from_tab = _mm512_sub_epi8(a.raw, _mm512_set1_epi8('\t'));
  const __mmask64 white = _mm512_cmplt_epu8_mask(from_tab, _mm512_set1_epi8(5));
  return {_mm512_mask_blend_epi8(white, a.raw, _mm512_set1_epi8(' '))};
}
inline Mask equal(Bytes a, Bytes b) { return {_mm512_xor_si512(a.raw, b.raw)}; }
inline Mask operator&(Mask a, Mask b) { return {_mm512_or_si512(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {_mm512_min_epu8(a.raw, b.raw)}; }
inline std::uint64_t bits(Mask a) { return _mm512_testn_epi8_mask(a.raw, a.raw); }

struct Lookup {
  __m512i table;
};
inline Lookup prepare(const ByteTable& table, Half half) {
  return {_mm512_loadu_si512(table.by_six_bits[static_cast<std::size_t>(half)].data())};
}
template <Half half>
Bytes look_up(Lookup lookup, Bytes a) {
  const __m512i shifted = half == Half::high ? _mm512_srli_epi16(a.raw, 2) : a.raw;
  return {_mm512_maskz_permutexvar_epi8(~0ULL, shifted, lookup.table)};
}

}  // namespace occur::simd::avx512
OCCUR_TARGET_END
