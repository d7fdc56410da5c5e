// What an engine finds.
//
// A key is a distinct byte string that an engine looks for (see dictionary.hpp). A start is an
// offset in the text at which one may begin, and a stretch is a range of starts scanned at once.
//
// An engine answers one question: which is the longest key that starts at each offset? That is a
// hit. The shorter keys there are its prefixes, so modes, whole words and counts all follow from
// the answer.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace occur::detail {

/// The number of a key in its Dictionary.
using Key = std::uint32_t;
inline constexpr Key no_key = ~Key{0};

struct Hit {
  std::uint32_t start;  // counted from the first start of the stretch
  Key key;
};

/// Makes Hit{start, 0} with one store, where compilers would use two.
inline Hit hit_of_first_key(std::uint64_t start) {
  return std::bit_cast<Hit>(std::endian::native == std::endian::little ? start : start << 32);
}

/// Kernels write hits without a branch, so they may write this many past the last one.
inline constexpr std::size_t spare_hits = 8;

/// The result of a quick look for the first hit. There is no hit before `start`. With a key, there
/// is one at `start`. With no_key, the look reached the end or gave up there.
struct Lead {
  std::size_t start;
  Key key;
};

/// What a filter finds among 64 starts. Bit i stands for `start + i`.
struct CandidateBlock {
  std::size_t start;
  std::uint64_t candidates;
};

}  // namespace occur::detail
