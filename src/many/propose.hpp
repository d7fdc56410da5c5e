// The filters at work. Each writes one word for 64 starts: bit i says that start i passes.
// They read up to `filter_reach` bytes past the last word's starts.
#pragma once

#include <array>
#include <span>

#include "many/kernels.hpp"
#include "simd/vector.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

using namespace simd::OCCUR_ISA;
using Words = std::span<std::uint64_t>;

inline constexpr std::size_t filter_reach = 32;

inline std::uint64_t nonzero_bits(Bytes bytes) {
  return bits(equal(bytes, splat(0))) ^ simd::low_bits(width);
}

/// For 64 bytes.
inline std::uint64_t nonzero_word(const char* bytes) {
  std::uint64_t word = 0;
  for (std::size_t lane = 0; lane < 64; lane += width)
    word |= nonzero_bits(load(bytes + lane)) << lane;
  return word;
}

/// Adds to the words.
template <std::size_t places = Buckets::most_places>
void propose(const Buckets::Group& group, const char* text, Words words) {
  if constexpr (places > 1) {
    if (group.size() < places) return propose<places - 1>(group, text, words);
  }
  std::array<Lookup, places> lookups;
  for (std::size_t at = 0; at < places; ++at) lookups[at] = prepare(group[at]);
  for (std::uint64_t& word : words) {
    std::uint64_t passed = 0;
    for (std::size_t lane = 0; lane < 64; lane += width) {
      Bytes buckets = look_up(lookups[0], load(text + lane));
#pragma GCC unroll 8
      for (std::size_t at = 1; at < places; ++at)
        buckets = buckets & look_up(lookups[at], load(text + lane + at));
      passed |= nonzero_bits(buckets) << lane;
    }
    word |= passed;
    prefetch(text);
    text += 64;
  }
}

inline void propose(const Buckets& filter, const char* text, Words words) {
  std::ranges::fill(words, 0);
  for (const Buckets::Group& group : filter.groups) propose(group, text, words);
}

inline void propose(const Grams& filter, const char* text, Words words) {
  const std::size_t starts = 64 * words.size();
  const Grams::Entry* const entries = filter.entries.data();
  const std::uint32_t mask = filter.mask;
  // The grams at 1, 5, 9 and so on lie end to end, as do those at 3, 7, 11. So the compiler makes
  // vectors of this loop, and of the third.
  std::array<std::array<std::uint16_t, 2>, Kernels::stretch / 4 + 2> slots;
  for (std::size_t i = 0; i < starts / 4 + 2; ++i) {
    slots[i] = {Grams::slot(text + 4 * i + 1, mask), Grams::slot(text + 4 * i + 3, mask)};
  }
  std::array<std::uint16_t, Kernels::stretch / 2 + 4> pairs;
  volatile std::uint16_t* pair = pairs.data();  // or the compiler packs the stores, which is slower
  for (std::size_t i = 0; i < starts / 4 + 2; i += 2) {
    *pair++ = entries[slots[i][0]];
    *pair++ = entries[slots[i][1]];
    *pair++ = entries[slots[i + 1][0]];
    *pair++ = entries[slots[i + 1][1]];
  }
  const auto* const seen = reinterpret_cast<const std::uint8_t*>(pairs.data());
  std::array<char, Kernels::stretch> kinds;
  for (std::size_t i = 0; i < starts; ++i)
    kinds[i] = static_cast<char>(Grams::passing(seen[i], seen[i + 2], seen[i + 4]));
  for (std::size_t i = 0; i < words.size(); ++i) {
    words[i] = nonzero_word(&kinds[64 * i]);
    prefetch(text + 64 * i, Kernels::stretch);
  }
}

template <std::size_t stride, bool wide>
void sample(const Samples& filter, const char* text, Words words) {
  const Hash hash = filter.hash;
  const std::uint8_t* const entries = filter.entries.data();
  for (std::uint64_t& word : words) {
    std::uint64_t passed = 0;
#pragma GCC unroll 8
    for (std::size_t start = 0; start < 64; start += stride) {
      const std::size_t slot = hash.of<wide>(text + start + stride - 1);
      const std::uint64_t byte = entries[slot / (8 / stride)];
      passed |= (byte >> (slot % (8 / stride) * stride) & simd::low_bits(stride)) << start;
    }
    word = passed;
    prefetch(text);
    text += 64;
  }
}

template <std::size_t stride = 8>
void propose(const Samples& filter, const char* text, Words words) {
  if constexpr (stride > 1) {
    if (filter.stride < stride) return propose<stride / 2>(filter, text, words);
  }
  filter.hash.is_wide() ? sample<stride, true>(filter, text, words)
                        : sample<stride, false>(filter, text, words);
}

inline void propose(const Filter& filter, const char* text, Words words) {
  if (const auto* const buckets = std::get_if<Buckets>(&filter)) propose(*buckets, text, words);
  if (const auto* const grams = std::get_if<Grams>(&filter)) propose(*grams, text, words);
  if (const auto* const samples = std::get_if<Samples>(&filter)) propose(*samples, text, words);
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
