// A probe compares one byte of the pattern with the text, at a whole vector of starts.
#pragma once

#include <array>
#include <string_view>

#include "simd/vector.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {

using namespace simd::OCCUR_ISA;

struct LoadedProbe {
  Bytes value;
  Bytes case_bit;    // the bit in which a letter's two cases differ; zero for other bytes
  const char* text;  // the byte that is compared for the start 0
};

template <bool fold>
[[gnu::always_inline]] inline LoadedProbe probe_of(std::string_view text, std::string_view pattern,
                                                   std::size_t offset) {
  const char byte = pattern[offset];
  return {splat(byte), splat(fold && simd::is_lower(byte) ? 0x20 : 0), text.data() + offset};
}

template <bool fold>
[[gnu::always_inline]] inline Mask agrees(const LoadedProbe& probe, Bytes bytes) {
  return equal(fold ? bytes | probe.case_bit : bytes, probe.value);
}

/// Which of the `width` starts from `start` on pass every probe. `load_at` loads from an address.
template <bool fold, std::size_t count>
[[gnu::always_inline]] inline Mask passes(const std::array<LoadedProbe, count>& probes,
                                          std::size_t start, auto load_at) {
  Mask all = agrees<fold>(probes[0], load_at(probes[0].text + start));
#pragma GCC unroll 16
  for (std::size_t i = 1; i < count; ++i)
    all = all & agrees<fold>(probes[i], load_at(probes[i].text + start));
  return all;
}

template <bool fold, std::size_t count>
[[gnu::always_inline]] inline Mask passes(const std::array<LoadedProbe, count>& probes,
                                          std::size_t start) {
  return passes<fold>(probes, start, Whole());
}

/// Bit i says whether `start + i` passes. The pattern must fit at all 64.
template <bool fold, std::size_t count>
[[gnu::always_inline]] inline std::uint64_t bitmap(const std::array<LoadedProbe, count>& probes,
                                                   std::size_t start) {
  std::uint64_t candidates = 0;
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < 64; lane += width)
    candidates |= bits(passes<fold>(probes, start + lane)) << lane;
  return candidates;
}

/// Whether any of the `starts` starts from `start` on passes. The pattern must fit at all of them.
template <bool fold, std::size_t starts, std::size_t count>
[[gnu::always_inline]] inline bool any_passes(const std::array<LoadedProbe, count>& probes,
                                              std::size_t start) {
  Mask any = passes<fold>(probes, start);
#pragma GCC unroll 8
  for (std::size_t lane = width; lane < starts; lane += width)
    any = any | passes<fold>(probes, start + lane);
  return bits(any) != 0;
}

}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END
