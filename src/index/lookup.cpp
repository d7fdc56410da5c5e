// Binary search in a suffix array, in O(m log n) time for a pattern of m bytes. It has two
// additions:
//  1. The samples (see format.hpp) are searched first. They hold their own bytes, so a step misses
//     the cache only once.
//  2. The searches of several patterns go in lockstep, so that their cache misses overlap.
#include "index/lookup.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "platform/compiler.hpp"

namespace occur::index {
namespace {

constexpr std::size_t lockstep = 32;

/// The first 16 bytes of a suffix or a pattern as one big-endian number, which sorts as they do.
struct Head {
  std::uint64_t high;
  std::uint64_t low;

  /// The comparison has no branch, since a binary search would mispredict one half of the time.
  bool operator<(const Head& other) const {
    return static_cast<int>(high < other.high) +
               static_cast<int>(high == other.high) * static_cast<int>(low < other.low) !=
           0;
  }
};

Head head_of(const char* bytes) {
  return {platform::byteswap(simd::load_word(bytes)),
          platform::byteswap(simd::load_word(bytes + 8))};
}

Head head_of(std::string_view pattern, char filling) {
  std::array<char, sample_size> bytes;
  bytes.fill(filling);
  pattern.copy(bytes.data(), bytes.size());
  return head_of(bytes.data());
}

struct Bisection {
  std::string_view pattern;
  Head head;
  /// The rank that is sought lies in [low, high].
  std::size_t low;
  std::size_t high;
  /// The suffixes before `equal_to` do not sort after the pattern; those from `greater` on do.
  std::size_t equal_to;
  std::size_t greater;
  std::size_t suffix;
};

/// Narrows each search to the ranks between two samples: the lower by binary search, the upper by
/// galloping from there.
void search_samples(const Shard& shard, std::span<Bisection> searches) {
  const std::size_t count = shard.text.size() / sample_step;
  const auto sample = [&](std::size_t number) { return shard.samples + sample_size * number; };
  for (std::size_t left = count; left > 0; left /= 2) {
    for (Bisection& search : searches) {
      search.low +=
          (left - left / 2) * std::size_t{head_of(sample(search.low + left / 2)) < search.head};
      platform::prefetch(sample(search.low + left / 4));
    }
  }
  for (Bisection& search : searches) {
    const Head highest = head_of(search.pattern, '\xff');
    std::size_t end = search.low;
    for (std::size_t step = 1; end < count && !(highest < head_of(sample(end))); step *= 2)
      end += step;
    search.equal_to = search.low *= sample_step;
    search.greater = search.high = std::min(shard.text.size(), (end + 1) * sample_step - 1);
  }
}

/// Finds the first suffix that does not sort before the pattern, or with `past`, the first after
/// it.
template <bool past>
void search_suffixes(const Shard& shard, std::span<Bisection> searches) {
  std::array<Bisection*, lockstep> open;
  std::size_t count = 0;
  const auto go_on = [&](Bisection& search) {
    platform::prefetch(shard.suffixes.bytes.data() +
                       suffix_size * ((search.low + search.high) / 2));
    open[count] = &search;
    count += search.low < search.high ? 1 : 0;
  };
  for (Bisection& search : searches) go_on(search);
  while (count > 0) {
    const std::span round(open.data(), std::exchange(count, 0));
    for (Bisection* const search : round) {
      search->suffix = shard.suffix((search->low + search->high) / 2);
      platform::prefetch(&shard.text[search->suffix]);
      platform::prefetch(&shard.text[std::min(search->suffix + 31, shard.text.size() - 1)]);
    }
    for (Bisection* const search : round) {
      const std::size_t middle = (search->low + search->high) / 2;
      const int order =
          shard.text.substr(search->suffix, search->pattern.size()).compare(search->pattern);
      const bool is_before = past ? order <= 0 : order < 0;
      search->low = is_before ? middle + 1 : search->low;
      search->high = is_before ? search->high : middle;
      search->greater = order > 0 ? middle : search->greater;
      search->equal_to = std::max(search->equal_to, order <= 0 ? middle + 1 : 0);
      go_on(*search);
    }
  }
}

}  // namespace

void look_up(const Shard& shard, std::span<const std::string_view> patterns,
             std::span<Ranks> found) {
  std::array<Bisection, lockstep> room;
  for (std::size_t base = 0; base < patterns.size(); base += lockstep) {
    const std::span searches(room.data(), std::min(lockstep, patterns.size() - base));
    for (std::size_t i = 0; i < searches.size(); ++i)
      searches[i] = {patterns[base + i], head_of(patterns[base + i], '\0')};
    search_samples(shard, searches);
    search_suffixes<false>(shard, searches);
    for (std::size_t i = 0; i < searches.size(); ++i) {
      found[base + i].first = searches[i].low;
      searches[i].low = searches[i].equal_to;
      searches[i].high = searches[i].greater;
    }
    search_suffixes<true>(shard, searches);
    for (std::size_t i = 0; i < searches.size(); ++i) found[base + i].last = searches[i].low;
  }
}

}  // namespace occur::index
