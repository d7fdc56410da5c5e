// The sizes that choose a search's path (see paths.hpp). The benchmarks set them. What a search
// learns from its text is the business of single/strategy.hpp and many/many.cpp.
#pragma once

#include <cstddef>

namespace occur::detail {

// The text, in bytes or starts

/// The automaton walks a text of up to this size in less time than a prefilter takes to set up.
inline constexpr std::size_t few_bytes = 24;

/// How many starts of a short text are scanned at once. Their hits take 8 KiB of the stack. The
/// one-call functions search a text of up to this size directly, whatever that costs.
inline constexpr std::size_t short_stretch = 1024;

/// Fewer starts do not repay a scan for rare bytes.
inline constexpr std::size_t shortest_for_rare_bytes = 192;

/// A stream copies a chunk of up to this size, which takes about as long as one more window.
inline constexpr std::size_t longest_copied_chunk = 2048;

/// The most starts for a direct search. On more, the probes that a Strategy learns repay its
/// set-up.
inline constexpr std::size_t longest_direct = 4096;

/// Texts up to this size are searched with no memory but the stack. Past it, one allocation costs
/// less than a twentieth of the search, so a lead gives up there, and anchors and landmarks begin.
inline constexpr std::size_t short_text = std::size_t{16} << 10;

/// Teddy is tuned on a text of at least this size for each of its groups, since tuning one group
/// takes about as long as filtering that much.
inline constexpr std::size_t shortest_for_tuning = std::size_t{48} << 10;

/// The usual stretch is long enough to hide the cost of a call, and short enough for its hits to
/// stay in the cache.
inline constexpr std::size_t usual_stretch = std::size_t{64} << 10;

/// A fold begins with a stretch of this size, since the first match may be near.
inline constexpr std::size_t first_folded_stretch = 256;

/// A longer text is taken to come from memory, and not from a cache.
inline constexpr std::size_t longest_cached = std::size_t{16} << 20;

/// A call for one row costs as much as scanning this many bytes of the joined rows.
inline constexpr std::size_t row_bytes_worth_a_call = 128;

// The keys, in bytes

/// A shorter key has too few q-grams for a sample to pass over more than the filter does.
inline constexpr std::size_t shortest_for_samples = 16;

/// With a shorter key, the filter passes over a text faster than jumps do.
inline constexpr std::size_t shortest_for_jumps = 32;

/// LongGrams needs keys of at least this length. With over crowded_grams keys, the second is
/// enough.
inline constexpr std::size_t shortest_for_long_grams = 8;
inline constexpr std::size_t shortest_for_long_grams_if_crowded = 6;

/// With a longer key, so much is folded around each landmark that they gain little.
inline constexpr std::size_t longest_for_landmarks = 512;

/// Beyond this size, the automaton's rows are prefetched.
inline constexpr std::size_t most_cached_row_bytes = std::size_t{2} << 20;

// The keys, in number

/// Rare bytes are picked only for up to this many keys.
inline constexpr std::size_t most_for_rare_bytes = 64;

/// More keys have too many spellings for anchors or landmarks to be selective.
inline constexpr std::size_t most_for_anchors = 16;

/// Beside a q-gram filter, Teddy takes up to about this many keys that are too short for grams.
inline constexpr std::size_t few_for_teddy = 16;

/// More keys crowd the table of Grams.
inline constexpr std::size_t crowded_grams = 3000;

/// With more keys, the table of LongGrams for a stride of 2 no longer fits the L2 cache.
inline constexpr std::size_t most_for_shortened_grams = 16'384;

/// Teddy is not tried for more keys, since finding out that they do not fit would take too long.
inline constexpr std::size_t most_for_teddy = 8192;

/// With more keys, Grams passes too many of a text's starts.
inline constexpr std::size_t most_for_grams = 12'000;

}  // namespace occur::detail
