#include "single/needle.hpp"

#include <algorithm>
#include <cassert>
#include <occur/borders.hpp>
#include <span>

#include "commonness.hpp"
#include "paths.hpp"
#include "thresholds.hpp"

namespace occur::single {
namespace {

/// Picks probes greedily by commonness. Bytes that are equal or adjacent tend to occur together in
/// a text, so each pick makes those cost more. The penalties are in ranks of `commonness`: larger
/// ones trade rarer bytes for more independent ones.
ProbeOffsets rarest_offsets(std::string_view pattern) {
  constexpr std::size_t most = 3;
  constexpr std::size_t considered = 1024;  // bounds the set-up for a long pattern
  constexpr std::uint16_t same_byte_penalty = 30;
  constexpr std::uint16_t neighbour_penalty = 12;
  constexpr std::uint16_t taken_penalty = 1000;  // so large that no offset is picked twice
  pattern = pattern.substr(0, considered);
  std::array<std::uint16_t, considered> costs;
  std::ranges::transform(pattern, costs.begin(), [](char byte) {
    return detail::commonness[static_cast<std::uint8_t>(byte)];
  });
  ProbeOffsets probes;
  while (probes.count < std::min(most, pattern.size())) {
    const std::uint16_t least = std::ranges::min(std::span(costs).first(pattern.size()));
    const auto best = static_cast<std::uint32_t>(std::ranges::find(costs, least) - costs.begin());
    probes.at[probes.count++] = best;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] == pattern[best]) costs[i] += same_byte_penalty;
    }
    if (best > 0) costs[best - 1] += neighbour_penalty;
    if (best + 1 < pattern.size()) costs[best + 1] += neighbour_penalty;
    costs[best] += taken_penalty;
  }
  std::fill_n(&probes.at[probes.count], most - probes.count, probes.at[0]);
  return probes;
}

/// Whether the two bytes seldom match together: both rank below 'l', which is about 3% of English;
/// or `first`, which is the rarer, ranks below 'w', which is about 1.5%.
bool is_rare_pair(char first, char second) {
  const auto rank = [](char byte) { return detail::commonness[static_cast<std::uint8_t>(byte)]; };
  return rank(second) < rank('l') || rank(first) < rank('w');
}

}  // namespace

QGramFilter::QGramFilter(std::string_view pattern, bool fold)
    : case_bits_(fold ? simd::repeated(0x20) : 0), gap_(pattern.size() < 48 ? 0 : 8) {
  // A q-gram of 16 bytes passes less often than one of 8, but shortens the stride by 8, so it is
  // used only from 48 bytes on. With 2048 q-grams, at most 1 bit in 32 is set; more would let
  // more samples pass.
  constexpr std::size_t most_qgrams = 2048;
  if (pattern.size() < detail::shortest_for_samples) return;
  stride_ = std::min(pattern.size() - gap_ - 7, most_qgrams);
  if (skips_lines()) stride_ -= stride_ % 64;
  assert(stride_ > 0 && stride_ + gap_ + 7 <= pattern.size());
  set_.resize((std::size_t{1} << hash_bits) / 64);
  for (std::size_t i = 0; i < stride_; ++i) {
    const std::size_t bit = hash(pattern.data() + i);
    set_[bit / 64] |= std::uint64_t{1} << (bit % 64);
  }
}

Needle::Needle(std::string_view pattern, bool fold_ascii)
    : bytes(std::string(pattern).append(padding, '\0')),
      size(pattern.size()),
      fold(fold_ascii),
      shift(prefix_function<std::uint32_t>(pattern)),
      rarest(rarest_offsets(pattern)),
      has_rare_pair(size > 3 && is_rare_pair(pattern[rarest.at[0]], pattern[rarest.at[1]]) &&
                    detail::is_open(detail::Path::rare_pair)),
      qgrams(pattern, fold_ascii) {
  period = size - shift.back();
  step_apart = period == size ? 1 : size;
  for (const char byte : pattern) has[static_cast<std::uint8_t>(byte)] = true;
  if (fold) std::copy_n(&has['a'], 26, &has['A']);
  // The borders turn into shifts in place. Knuth's refinement: a border that is followed by the
  // byte that just failed would fail too, so its own shift is added.
  std::uint32_t border = 0;
  shift[0] = 1;
  for (std::uint32_t i = 1; i < size; ++i) {
    const std::uint32_t next_border = shift[i];
    shift[i] = i - border + (pattern[border] == pattern[i] ? shift[border] : 0);
    assert(shift[i] >= 1 && shift[i] <= i + 1);
    border = next_border;
  }
}

}  // namespace occur::single
