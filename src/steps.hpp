// Counts the work of searches, so that tests can show linear time without a clock, and can tell
// which paths ran. A step is an amount of work that has a fixed bound. Only builds with
// OCCUR_COUNT_STEPS count.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "paths.hpp"

namespace occur::detail {

#ifdef OCCUR_COUNT_STEPS
/// All steps, with those that belong to no path, such as sorting patterns or writing matches.
inline thread_local std::uint64_t steps_taken = 0;
inline thread_local std::array<std::uint64_t, path_names.size()> steps_by_path{};

inline void take_steps(std::uint64_t steps) { steps_taken += steps; }
inline void take_steps(Path path, std::uint64_t steps) {
  take_steps(steps);
  steps_by_path[static_cast<std::size_t>(path)] += steps;
}
#else
inline void take_steps(std::uint64_t /*steps*/) {}
inline void take_steps(Path /*path*/, std::uint64_t /*steps*/) {}
#endif

/// For bytes that are copied, cleared or compared by vectors.
inline void take_steps_over(std::size_t bytes) { take_steps(1 + bytes / 64); }
inline void take_steps_over(Path path, std::size_t bytes) { take_steps(path, 1 + bytes / 64); }

}  // namespace occur::detail
