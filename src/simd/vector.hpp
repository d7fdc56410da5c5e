// The vector layer of the instruction set that this file is being compiled for, which the build
// names in OCCUR_ISA, and the routines that all kernels share.
#pragma once

#include <algorithm>
#include <cassert>
#include <string_view>

#include "platform/compiler.hpp"
#include "simd/isa.hpp"
#include "simd/word.hpp"
#include OCCUR_ISA_HEADER

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::simd::OCCUR_ISA {

/// Prefetches the address `ahead` bytes on, which may lie past the text. `locality` is 3 for the
/// nearest cache. The default distance is set by the 38 MiB texts of the one-pattern benchmark.
template <int locality = 3>
[[gnu::always_inline]] inline void prefetch(const char* bytes, std::uintptr_t ahead = 4096) {
  platform::prefetch<locality>(bytes, ahead);
}

/// Prefetches for a loop that reads `lines` cache lines in each turn.
template <std::size_t lines>
[[gnu::always_inline]] inline void prefetch_lines(const char* bytes) {
#pragma GCC unroll 4
  for (std::size_t line = 0; line < lines; ++line) prefetch(bytes + 64 * line);
}

/// Whether load_first() is one instruction, and takes any size up to 255. Only AVX-512's is.
inline constexpr bool has_masked_loads = width == 64;

// Two ways to load a vector, for loops that are written once for both.
struct Whole {
  [[gnu::always_inline]] Bytes operator()(const char* bytes) const { return load(bytes); }
};
struct First {
  [[gnu::always_inline]] Bytes operator()(const char* bytes) const {
    return load_first(bytes, size);
  }
  std::size_t size;
};

template <bool fold>
Bytes lower_if(Bytes bytes) {
  return fold ? lower(bytes) : bytes;
}

/// Bit i says whether `text[at + i] | free` is `value`. Reads nothing outside the text; the bits
/// for offsets past its end mean nothing.
inline std::uint64_t equal_bits(std::string_view text, std::size_t at, Bytes value, Bytes free) {
  assert(at < text.size());
  if (text.size() < width) {
    return bits(equal(load_first(text.data(), text.size()) | free, value)) >> at;
  }
  const std::size_t base = std::min(at, text.size() - width);
  return bits(equal(load(text.data() + base) | free, value)) >> (at - base);
}

/// How many of the first `limit` bytes agree. It may read up to `readable` bytes of both.
template <bool fold>
[[gnu::always_inline]] inline std::size_t common_prefix(const char* a, const char* b,
                                                        std::size_t limit, std::size_t readable) {
  assert(limit <= readable);
  std::size_t done = 0;
  for (; done + width <= readable; done += width) {
    const std::uint64_t same =
        bits(equal(lower_if<fold>(load(a + done)), lower_if<fold>(load(b + done))));
    if (same != low_bits(width)) return std::min(limit, done + lowest_bit(~same));
    if (done + width >= limit) return limit;
  }
  const std::size_t left = limit - done;
  const std::uint64_t same = bits(equal(lower_if<fold>(load_first(a + done, left)),
                                        lower_if<fold>(load_first(b + done, left))));
  return std::min(limit, done + lowest_bit(~same));
}

}  // namespace occur::simd::OCCUR_ISA
OCCUR_TARGET_END
