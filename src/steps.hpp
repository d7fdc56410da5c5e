// Counts the work of searches, so that tests can show linear time without a clock. A step is an
// amount of work that has a fixed bound. Only builds with OCCUR_COUNT_STEPS count.
#pragma once

#include <cstddef>
#include <cstdint>

namespace occur::detail {

#ifdef OCCUR_COUNT_STEPS
inline thread_local std::uint64_t steps_taken = 0;
inline void take_steps(std::uint64_t steps) { steps_taken += steps; }
#else
inline void take_steps(std::uint64_t /*steps*/) {}
#endif

/// For bytes that are copied, cleared or compared by vectors.
inline void take_steps_over(std::size_t bytes) { take_steps(1 + bytes / 64); }

}  // namespace occur::detail
