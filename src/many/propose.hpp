// The filters' inner loops. Each writes one word for 64 starts: bit i says that start i passes.
// They read up to `filter_reach` bytes past the last word's starts.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstring>
#include <span>
#include <utility>

#include "many/kernels.hpp"
#include "simd/vector.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

using namespace simd::OCCUR_ISA;
using Words = std::span<std::uint64_t>;

inline std::uint64_t nonzero_bits(Bytes bytes) {
  return bits(equal(bytes, splat(0))) ^ simd::low_bits(width);
}

/// Bit i says whether byte i of these 64 is nonzero.
inline std::uint64_t nonzero_word(const char* bytes) {
  std::uint64_t word = 0;
  for (std::size_t lane = 0; lane < 64; lane += width)
    word |= nonzero_bits(load(bytes + lane)) << lane;
  return word;
}

/// The last starts of a text are filtered in a zero-padded copy, since the filters read past them.
class Tail {
 public:
  /// Whole vectors are moved, since a copy of any length would branch on that length.
  [[gnu::always_inline]] void fill(std::string_view text) {
    assert(text.size() < 64 + filter_reach);
#pragma GCC unroll 8
    for (std::size_t at = 0; at < bytes_.size(); at += width) store(&bytes_[at], splat(0));
    if (text.size() < width) return store(bytes_.data(), load_first(text.data(), text.size()));
#pragma GCC unroll 8
    for (std::size_t at = 0; at < 64 + filter_reach; at += width) {
      const std::size_t fitting = std::min(at, text.size() - width);
      store(&bytes_[fitting], load(&text[fitting]));
    }
  }

  [[nodiscard]] const char* data() const { return bytes_.data(); }

 private:
  static_assert(2 * 64 + filter_reach <= 3 * 64, "two words of starts must be safe to filter");
  alignas(64) std::array<char, 3 * 64> bytes_;
};

/// One group of Teddy, with its tables in registers. The numbers of probes are constants, since a
/// shift by a variable amount would double a probe's cost on some processors.
template <std::size_t lows, std::size_t highs>
class TeddyGroup {
 public:
  [[gnu::always_inline]] TeddyGroup(const simd::ByteTable* tables, const Teddy::Probes& probes) {
    assert(probes.lows == lows && probes.highs == highs);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < lows + highs; ++i) {
      offsets_[i] = i < lows ? probes.low[i] : probes.high[i - lows];
      lookups_[i] = prepare(tables[offsets_[i]], i < lows ? simd::Half::low : simd::Half::high);
    }
  }

  /// The greatest offset that is probed.
  [[gnu::always_inline]] std::size_t furthest() const {
    std::size_t greatest = 0;
#pragma GCC unroll 8
    for (const std::size_t offset : offsets_) greatest = offset > greatest ? offset : greatest;
    return greatest;
  }

  [[gnu::always_inline]] std::uint64_t word(const char* text) const {
    std::uint64_t failed = 0;
#pragma GCC unroll 2
    for (std::size_t lane = 0; lane < 64; lane += width)
      failed |= bits(equal(buckets(text + lane), splat(0))) << lane;
    return ~failed;
  }

  /// Whether word() is not zero. Turning each vector into bits would be much of the work.
  [[gnu::always_inline]] bool any_in_word(const char* text) const {
    Bytes any = buckets(text);
#pragma GCC unroll 2
    for (std::size_t lane = width; lane < 64; lane += width) any = any | buckets(text + lane);
    return nonzero_bits(any) != 0;
  }

  /// As word(), by masked loads that read nothing past a text of under 256 bytes.
  [[gnu::always_inline]] std::uint64_t word_within(std::string_view text) const {
    Bytes survivors = splat('\xff');
#pragma GCC unroll 8
    for (std::size_t i = 0; i < lows + highs; ++i) {
      const std::size_t offset = offsets_[i] < text.size() ? offsets_[i] : text.size();
      survivors = survivors & probe(i, load_first(text.data() + offset, text.size() - offset));
    }
    return nonzero_bits(survivors) & simd::low_bits(text.size());
  }

 private:
  [[gnu::always_inline]] Bytes probe(std::size_t i, Bytes bytes) const {
    return i < lows ? look_up<simd::Half::low>(lookups_[i], bytes)
                    : look_up<simd::Half::high>(lookups_[i], bytes);
  }

  /// For a vector of starts, the buckets that survive every probe.
  [[gnu::always_inline]] Bytes buckets(const char* text) const {
    Bytes survivors = splat('\xff');
#pragma GCC unroll 8
    for (std::size_t i = 0; i < lows + highs; ++i)
      survivors = survivors & probe(i, load(text + offsets_[i]));
    return survivors;
  }

  std::array<Lookup, lows + highs> lookups_;
  std::array<std::size_t, lows + highs> offsets_;
};

/// The function Kernel<lows, highs>::run for these probes.
template <template <std::size_t, std::size_t> class Kernel>
[[gnu::always_inline]] inline auto for_shape(const Teddy::Probes& probes) {
  constexpr std::size_t most = Teddy::Probes::most;
  constexpr std::size_t row = Teddy::Probes::most_high + 1;
  // Shapes with too many probes never occur, and borrow the kernel of a smaller one.
  static constexpr auto kernels = []<std::size_t... i>(std::index_sequence<i...> /*all*/) {
    return std::array{Kernel<i / row, std::min(i % row, most - i / row)>::run...};
  }(std::make_index_sequence<(most + 1) * row>());
  return kernels[probes.lows * row + probes.highs];
}

/// Writes one group's candidates to `words`. With `adds`, the bits already set there are kept.
template <std::size_t lows, std::size_t highs>
struct ProposeGroup {
  static void run(const simd::ByteTable* tables, const Teddy::Probes& probes, const char* text,
                  Words words, bool adds) {
    const TeddyGroup<lows, highs> group(tables, probes);
    for (std::uint64_t& word : words) {
      word = adds ? word | group.word(text) : group.word(text);
      prefetch(text);
      text += 64;
    }
  }
};

inline void propose_group(const simd::ByteTable* tables, const Teddy::Probes& probes,
                          const char* text, Words words, bool adds) {
  for_shape<ProposeGroup>(probes)(tables, probes, text, words, adds);
}

[[gnu::always_inline]] inline void propose(const Teddy& teddy, const Teddy::ProbePlan& probes,
                                           const char* text, Words words) {
  for (std::size_t group = 0; group < teddy.groups.size(); ++group)
    propose_group(teddy.groups[group].data(), probes[group], text, words, group > 0);
}

/// Hashes, looks up and combines in three loops, so that the compiler can vectorize the first
/// and the last. Only the first `starts` bits of the words mean anything.
template <std::size_t stride>
void propose_by_grams(const Grams& filter, const char* text, Words words, std::size_t starts) {
  assert(starts > 0 && starts <= ManyKeyKernels::stretch && words.size() == (starts + 63) / 64);
  constexpr std::size_t pairs = 2 / stride;  // of grams in four bytes
  const std::size_t needed = starts + 4;     // a start looks at the gram four bytes on
  const Grams::Slots hash = filter.slots;
  // The grams at 0, 4, 8 and so on lie end to end, as do those at 1, 5, 9, so one vector load
  // serves several. Each element of `slots` packs two 16-bit slot numbers.
  std::array<std::array<std::uint32_t, ManyKeyKernels::stretch / 4 + 8>, pairs> slots;
  for (std::size_t block = 0; 4 * block < needed; block += 8) {
#pragma GCC unroll 2
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      const char* const grams = text + 4 * block + (stride == 1 ? 2 * pair : 1);
#pragma GCC unroll 0
      for (std::size_t i = 0; i < 8; ++i)
        slots[pair][block + i] = hash.of(grams + 4 * i) | hash.of(grams + 4 * i + stride) << 16;
    }
  }

  std::array<char, ManyKeyKernels::stretch + 8> found;
  std::memset(&found[64 * words.size() - 56], 0, 64);
  const char* const entries = filter.entries.data();
  const auto copy_entry = [&](const std::uint32_t& two_slots, std::size_t which, std::size_t at) {
    const std::size_t half = std::endian::native == std::endian::little ? which : 1 - which;
    std::uint16_t slot = 0;  // loading it takes fewer instructions than unpacking it
    std::memcpy(&slot, reinterpret_cast<const char*>(&two_slots) + 2 * half, sizeof slot);
    std::memcpy(&found[at], entries + stride * slot, stride);
  };
#pragma GCC unroll 4
  for (std::size_t i = 0; i < (needed + 3) / 4; ++i) {
#pragma GCC unroll 4
    for (std::size_t gram = 0; gram < 2 * pairs; ++gram)
      copy_entry(slots[gram / 2][i], gram % 2, 4 * i + stride * gram);
  }

  const auto* const seen = reinterpret_cast<const std::uint8_t*>(found.data());
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::array<char, 64> passing;
    for (std::size_t j = 0; j < 64; ++j) {
      const std::uint8_t* const at = seen + 64 * i + j;
      passing[j] = static_cast<char>(Grams::passing(at[0], stride == 1 ? at[1] : 0, at[2], at[4]));
    }
    words[i] = nonzero_word(passing.data());
    prefetch(text + 64 * i, 64 * words.size());
  }
}

inline void propose(const Grams& filter, const char* text, Words words, std::size_t starts) {
  (filter.stride == 1 ? propose_by_grams<1> : propose_by_grams<2>)(filter, text, words, starts);
}

template <std::size_t stride, bool wide>
void propose_by_long_grams(const LongGrams& filter, const char* text, Words words) {
  const Hash hash = filter.hash;
  const std::uint8_t* const entries = filter.entries.data();
  for (std::uint64_t& word : words) {
    std::uint64_t passed = 0;
#pragma GCC unroll 32
    for (std::size_t start = 0; start < 64; start += stride) {
      const std::size_t slot = hash.of<wide>(text + start + stride - 1);
      const std::uint64_t entry = entries[stride == 1 ? slot / 8 : slot];
      passed |= (stride == 1 ? entry >> slot % 8 & 1 : entry) << start;
    }
    word = passed;
    prefetch(text);
    text += 64;
  }
}

template <std::size_t stride = 8>
void propose(const LongGrams& filter, const char* text, Words words) {
  if constexpr (stride > 1) {
    if (filter.stride < stride) return propose<stride / 2>(filter, text, words);
  }
  filter.hash.is_wide() ? propose_by_long_grams<stride, true>(filter, text, words)
                        : propose_by_long_grams<stride, false>(filter, text, words);
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
