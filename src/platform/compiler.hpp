// What differs between compilers and processors. Each extension has a standard fallback.
// Attributes such as [[gnu::noinline]] and `#pragma GCC unroll` are hints, which others ignore.
#pragma once

#include <cstdint>

#if defined(OCCUR_NO_SIMD)
// The processor counts as unknown, so only the portable kernels are chosen.
#elif defined(__x86_64__) || defined(__i386__) || defined(_M_IX86) || \
    (defined(_M_X64) && !defined(_M_ARM64EC))
#define OCCUR_X86
#elif defined(__AARCH64EL__)
#define OCCUR_AARCH64
#endif

#if !defined(__GNUC__) && defined(OCCUR_X86)
#include <xmmintrin.h>
#endif

namespace occur::platform {

constexpr std::uint64_t byteswap(std::uint64_t word) {
#ifdef __GNUC__
  return __builtin_bswap64(word);
#else
  std::uint64_t swapped = 0;
  for (int i = 0; i < 8; ++i, word >>= 8) swapped = swapped << 8 | (word & 0xff);
  return swapped;
#endif
}

/// Asks for the cache line `ahead` bytes past `base`, which need not be valid. `locality` is 3 for
/// the nearest cache. It is always inlined, since GCC drops a call that has no effect.
template <int locality = 3>
[[gnu::always_inline]] inline void prefetch(const void* base, std::uintptr_t ahead = 0) {
  [[maybe_unused]] const auto* const address =  // NOLINTNEXTLINE(*-int-to-ptr)
      reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(base) + ahead);
#ifdef __GNUC__
  __builtin_prefetch(address, 0, locality);
#elif defined(OCCUR_X86)
  _mm_prefetch(static_cast<const char*>(address), locality == 3 ? _MM_HINT_T0 : _MM_HINT_T2);
#endif
}

}  // namespace occur::platform
