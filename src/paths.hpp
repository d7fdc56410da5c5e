// The paths that a search can take. docs/paths.md says when each is chosen and what it gains, and
// thresholds.hpp has the sizes that choose them. A path changes only the speed, never an answer.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace occur::detail {

enum class Path : std::uint8_t {
  // One pattern
  direct,
  rare_pair,
  kmp,
  covering_probes,
  samples,
  periodic_runs,
  jumps,
  // Many patterns
  few_bytes,
  rare_bytes,
  hops,
  teddy,
  tuning,
  grams,
  long_grams,
  automaton,
  lanes,
  // From hits to answers
  lead,
  short_count,
  anchors,
  folded_copy,
  folded_text,
  landmarks,
  frontier,
  row_by_row,
  chunk_in_place,
  batch_of_one,
  batch_periodic,
  batch_leftmost,
  batch_all,
  batch_with_tests,
};

inline constexpr auto path_names = std::to_array<std::string_view>({
    "direct",
    "rare pair",
    "KMP",
    "covering probes",
    "samples",
    "periodic runs",
    "jumps",
    "few bytes",
    "rare bytes",
    "hops",
    "Teddy",
    "tuning",
    "grams",
    "long grams",
    "automaton",
    "lanes",
    "lead",
    "short count",
    "anchors",
    "folded copy",
    "folded text",
    "landmarks",
    "frontier",
    "row by row",
    "chunk in place",
    "batch of one",
    "batch periodic",
    "batch leftmost",
    "batch all",
    "batch with tests",
});
static_assert(path_names.size() == static_cast<std::size_t>(Path::batch_with_tests) + 1);

#ifdef OCCUR_CLOSE_PATHS
/// The benchmark of the paths closes one at a time, to measure what it gains.
inline std::array<bool, path_names.size()> closed_paths{};
inline bool is_open(Path path) { return !closed_paths[static_cast<std::size_t>(path)]; }
#else
constexpr bool is_open(Path /*path*/) { return true; }
#endif

}  // namespace occur::detail
