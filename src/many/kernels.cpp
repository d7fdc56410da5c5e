// The kernels of the many-key engine: they run the filters and verify their candidates. This file
// is compiled once per instruction set.
#include "many/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "many/candidates.hpp"
#include "many/hop.hpp"
#include "many/lead.hpp"
#include "many/tune.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {
namespace {

/// Lists the set bits, and returns the list's end. It writes four entries at a time to save
/// mispredicted branches, so `out` needs room for four more than there are bits.
std::uint16_t* list_bits(std::uint64_t word, std::size_t base, std::uint16_t* out) {
  std::uint16_t* const end = out + std::popcount(word);
  do {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i, word &= word - 1)
      *out++ = static_cast<std::uint16_t>(base + simd::lowest_bit(word));
  } while (word != 0);
  return end;
}

/// The candidates are listed before any is checked, so that no check waits for a mispredicted loop.
template <bool fold, bool hashes>
ManyKeyKernels::Effort filter_as(const Prefilter& prefilter, const Teddy::ProbePlan& probes,
                                 PartialScan& partial, std::size_t to, std::size_t budget) {
  const std::size_t from = std::exchange(partial.next, to);
  Candidates<hashes> candidates(prefilter, probes, partial.text.substr(from), to - from);
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < candidates.words(); ++i) any |= candidates.word(i);
  if (any == 0) return {0, 0};
  static_assert(ManyKeyKernels::stretch <= 64 * 64);
  std::uint64_t busy_words = 0;
  for (std::size_t i = 0; i < candidates.words(); ++i)
    busy_words |= std::uint64_t{candidates.word(i) != 0} << i;
  std::array<std::uint16_t, ManyKeyKernels::stretch + 4> listed;
  std::uint16_t* end = listed.data();
  for (; busy_words != 0; busy_words &= busy_words - 1) {
    const std::size_t i = simd::lowest_bit(busy_words);
    end = list_bits(candidates.word(i), 64 * i, end);
  }

  Checker<fold> checker(*prefilter.keys);
  detail::Hit* hit = partial.hit;
  for (const std::size_t at : std::span(listed.data(), end)) {
    const Key key = candidates.check(at, checker);
    *hit = {static_cast<std::uint32_t>(from + at), key};
    hit += key != no_key ? 1 : 0;
    if (checker.cost > budget) {
      partial.next = from + at + 1;
      break;
    }
  }
  partial.hit = hit;
  return {checker.cost, candidates.misses};
}

ManyKeyKernels::Effort filter(const Prefilter& prefilter, const Teddy::ProbePlan& probes,
                              PartialScan& partial, std::size_t to, std::size_t budget) {
  const auto kernel = prefilter.long_keys
                          ? (prefilter.fold ? filter_as<true, true> : filter_as<false, true>)
                          : (prefilter.fold ? filter_as<true, false> : filter_as<false, false>);
  return kernel(prefilter, probes, partial, to, budget);
}

/// Beyond a few candidates, and then one in a thousand starts, filter() is faster.
template <bool fold>
[[gnu::flatten]] ManyKeyKernels::Effort hop_as(const Prefilter& prefilter,
                                               const Teddy::Probes& probes, Pace& pace,
                                               PartialScan& partial, std::size_t to) {
  Checker<fold> checker(*prefilter.keys);
  std::size_t misses = 0;
  partial.next = check_hops<fold, 8, 256>(prefilter, probes, pace, partial.text, partial.next, to,
                                          checker, [&](std::size_t start, Key key) {
                                            *partial.hit = {static_cast<std::uint32_t>(start), key};
                                            partial.hit += key != no_key ? 1 : 0;
                                            misses += key == no_key ? 1 : 0;
                                            return false;
                                          });
  return {checker.cost, misses};
}

ManyKeyKernels::Effort hop_over(const Prefilter& prefilter, const Teddy::Probes& probes, Pace& pace,
                                PartialScan& partial, std::size_t to) {
  return (prefilter.fold ? hop_as<true> : hop_as<false>)(prefilter, probes, pace, partial, to);
}

void collect(const Automaton& automaton, std::span<const Automaton::State> states,
             PartialScan& partial) {
  assert(partial.next + states.size() <= partial.text.size());
  while (!states.empty()) {
    const std::size_t starts = std::min(states.size(), ManyKeyKernels::stretch);
    std::array<char, ManyKeyKernels::stretch> odd;
    for (std::size_t i = 0; i < (starts + 63) / 64 * 64; ++i)
      odd[i] = static_cast<char>(states.data()[i] % 2);
    std::array<std::uint16_t, ManyKeyKernels::stretch + 4> found;
    std::uint16_t* end = found.data();
    for (std::size_t at = 0; at < starts; at += 64) {
      end = list_bits(nonzero_word(&odd[at]) & simd::low_bits(starts - at), at, end);
    }
    const auto base = static_cast<std::uint32_t>(partial.next);
    detail::Hit* hit = partial.hit;
    for (const std::uint16_t at : std::span(found.data(), end))
      *hit++ = {base + at, automaton.longest_key(states[at])};
    partial = {partial.text, partial.next + starts, hit};
    states = states.subspan(starts);
  }
}

}  // namespace
}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::many::ManyKeyKernels&
occur::simd::compiled<occur::many::ManyKeyKernels, occur::simd::Isa::OCCUR_ISA>() {
  static constexpr many::ManyKeyKernels table{simd::OCCUR_ISA::width,    many::OCCUR_ISA::filter,
                                              many::OCCUR_ISA::hop_over, many::OCCUR_ISA::lead_for,
                                              many::OCCUR_ISA::tune,     many::OCCUR_ISA::collect};
  return table;
}
