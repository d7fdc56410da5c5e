// The paths that a search can take. docs/paths.md says when each is chosen, and
// thresholds.hpp has the sizes that choose them. A path changes only the speed, never an answer.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace occur::detail {

enum class Path : std::uint8_t {
  // One pattern
  direct,           // three probes propose, and the pattern is compared; there is no set-up
  rare_pair,        // two probes find the first candidate
  kmp,              // the automaton, behind a filter that learns its probes from the text
  covering_probes,  // every byte is a probe, so candidates need no check
  samples,          // one q-gram of the text rules out many starts
  periodic_runs,    // a division gives all the matches or failures of a run
  jumps,            // skips past a byte of the text that the pattern lacks
  // Many patterns
  few_bytes,   // one walk of the automaton, with no filter
  rare_bytes,  // scans for up to three rare bytes, and hops only near them
  hops,        // runs Teddy to the next candidate, and checks it
  teddy,       // byte shuffles filter 4,096 starts, and then all candidates are checked
  tuning,      // picks Teddy's probes from the text
  grams,       // hashes four bytes at each start, or at every other
  long_grams,  // one hash of up to 16 bytes decides up to eight starts
  automaton,   // Aho-Corasick, backwards
  lanes,       // up to 32 walks take turns, so that their cache misses overlap
  // From hits to answers
  lead,              // stops at the first hit, and keeps no state
  short_count,       // counts the hits on the stack
  anchors,           // seeks each spelling of the keys' first letters, and folds only there
  folded_copy,       // searches a copy of each stretch in which case is folded
  folded_text,       // folds each stretch, searches that, and maps the matches back
  landmarks,         // seeks one word of each key, and folds only around it
  frontier,          // Aho-Corasick, forwards, with its state kept
  row_by_row,        // a lead for each row, instead of one scan of all
  chunk_in_place,    // copies only the ends of a stream's chunk
  batch_of_one,      // every hit is a match
  batch_periodic,    // skips the hits that a match covers
  batch_leftmost,    // drops overlaps without a branch
  batch_all,         // adds the shorter patterns at each hit without a branch
  batch_with_tests,  // judges each match alone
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
