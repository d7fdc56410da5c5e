// Counts the work of choosing files, so that tests can show without a clock how it grows. A step is
// a glob that is tried, or a component of a path that the system looks up. Only builds with
// OCCUR_COUNT_STEPS count.
#pragma once

#include <atomic>
#include <cstdint>

namespace cli {

#ifdef OCCUR_COUNT_STEPS
inline constexpr bool counts_steps = true;
#else
inline constexpr bool counts_steps = false;
#endif

inline std::atomic<std::uint64_t> steps_taken = 0;

inline void take_steps(std::uint64_t steps) {
  if constexpr (counts_steps) steps_taken += steps;
}

}  // namespace cli
