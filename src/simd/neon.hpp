// The operations of portable.hpp on AArch64.
#pragma once

#include <arm_neon.h>

#include <cassert>

#include "simd/byte_table.hpp"
#include "simd/target.hpp"
#include "simd/word.hpp"

namespace occur::simd::neon {

inline constexpr std::size_t width = 16;

struct Bytes {
  uint8x16_t raw;
};
struct Mask {
  uint8x16_t raw;
};

inline Bytes load(const char* bytes) {
  return {vld1q_u8(reinterpret_cast<const std::uint8_t*>(bytes))};
}
inline Bytes load_first(const char* bytes, std::size_t size) {
  assert(size < width);
  const std::uint64_t high = size > 8 ? load_word(bytes + 8, size - 8) : 0;
  return {vcombine_u8(vcreate_u8(load_word(bytes, size)), vcreate_u8(high))};
}
inline void store(char* to, Bytes a) { vst1q_u8(reinterpret_cast<std::uint8_t*>(to), a.raw); }
inline Bytes splat(char byte) { return {vdupq_n_u8(static_cast<std::uint8_t>(byte))}; }
inline Bytes operator&(Bytes a, Bytes b) { return {vandq_u8(a.raw, b.raw)}; }
inline Bytes operator|(Bytes a, Bytes b) { return {vorrq_u8(a.raw, b.raw)}; }
inline Bytes lower(Bytes a) {
  const uint8x16_t capital = vcltq_u8(vsubq_u8(a.raw, vdupq_n_u8('A')), vdupq_n_u8(26));
  return {vorrq_u8(a.raw, vandq_u8(capital, vdupq_n_u8(0x20)))};
}
inline Bytes spaced(Bytes a) {
  const uint8x16_t white = vcltq_u8(vsubq_u8(a.raw, vdupq_n_u8('\t')), vdupq_n_u8(5));
  return {vbslq_u8(white, vdupq_n_u8(' '), a.raw)};
}
inline Mask equal(Bytes a, Bytes b) { return {vceqq_u8(a.raw, b.raw)}; }
inline Mask operator&(Mask a, Mask b) { return {vandq_u8(a.raw, b.raw)}; }
inline Mask operator|(Mask a, Mask b) { return {vorrq_u8(a.raw, b.raw)}; }
inline std::uint64_t bits(Mask a) {
  uint8x16_t sums = vandq_u8(a.raw, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201ULL)));
  for (int round = 0; round < 3; ++round) sums = vpaddq_u8(sums, sums);
  return vgetq_lane_u16(vreinterpretq_u16_u8(sums), 0);
}

struct Lookup {
  uint8x16_t table;
};
inline Lookup prepare(const ByteTable& table, Half half) {
  return {vld1q_u8(table.by_four_bits[static_cast<std::size_t>(half)].data())};
}
template <Half half>
Bytes look_up(Lookup lookup, Bytes a) {
  return {
      vqtbl1q_u8(lookup.table, half == Half::high ? vshrq_n_u8(a.raw, 4) : (a & splat(15)).raw)};
}

}  // namespace occur::simd::neon
