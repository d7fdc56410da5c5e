// The run-time choice of instruction set.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "platform/compiler.hpp"

namespace occur::simd {

/// From worst to best.
enum class Isa : std::uint8_t { portable, neon, sse2, avx2, avx512 };

/// The best instruction set that this processor has, capped by OCCUR_ISA.
Isa chosen_isa();

/// A table of kernels. Each kernel file is compiled once per instruction set and defines one.
template <class Table, Isa>
const Table& compiled();

/// The table of the chosen instruction set, or of `best` if that is worse.
template <class Table>
[[gnu::cold, gnu::noinline]] const Table& choose(Isa best = Isa::avx512) {
  switch (std::min(chosen_isa(), best)) {
#if defined(OCCUR_X86)
    case Isa::avx512:
      return compiled<Table, Isa::avx512>();
    case Isa::avx2:
      return compiled<Table, Isa::avx2>();
    case Isa::sse2:
      return compiled<Table, Isa::sse2>();
#elif defined(OCCUR_AARCH64)
    case Isa::neon:
      return compiled<Table, Isa::neon>();
#endif
    default:
      return compiled<Table, Isa::portable>();
  }
}

/// The kernels for the chosen instruction set.
template <class Table>
const Table& kernels() {
  // A constinit atomic needs no guard, which a forked child could find locked. Threads that race
  // here store the same table.
  static constinit std::atomic<const Table*> chosen = nullptr;
  const Table* table = chosen.load(std::memory_order_relaxed);
  if (table == nullptr) chosen.store(table = &choose<Table>(), std::memory_order_relaxed);
  return *table;
}

/// The kernels for a text that is too long for the caches. On a Zen 5, unaligned loads of 64 bytes
/// that miss the cache are up to twice as slow as loads of 32.
template <class Table>
const Table& kernels_for_memory() {
  return choose<Table>(Isa::avx2);
}

}  // namespace occur::simd
