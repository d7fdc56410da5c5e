// The adaptive policy of the one-pattern search: which probes the filter compares, and whether the
// q-gram filter runs ahead of it. The policy changes only the speed, never an answer.
//
// The unit of cost is one probe at one start. The prices are fitted to the one-pattern benchmark.
//  - A search begins with one probe, the pattern's rarest byte.
//  - A candidate that fails is charged candidate_cost. Each filtered start takes 1 off the total,
//    which is what another probe would have cost there. When the excess passes an allowance, a
//    probe is added that would have rejected the last candidate.
//  - A candidate that matches is charged too, if probes can cover the whole pattern. When that
//    passes the allowance, every byte becomes a probe, and candidates need no check.
//  - After reset_interval starts per probe with no change, the search returns to one probe, since
//    the text may have changed its character.
//  - A round of samples that costs more than it saves pauses the sampling. The pause doubles with
//    each such round in a row (exponential backoff).
//
// Invariant: there are 1 to ProbeOffsets::most probes, at distinct offsets in the pattern.
//
// Example: "the" begins with the probe 'h'. In "ah ah ah ...", every 'h' is a candidate that fails.
// The ninth passes the allowance (9 * 2048 > 8 * 2048 + 1024), so 't' is added, and none is left.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <numeric>
#include <span>

#include "paths.hpp"
#include "single/needle.hpp"

namespace occur::single {

class Strategy {
 public:
  explicit Strategy(const Needle& needle) : needle_(&needle), probes_(needle.rarest) {
    probes_.count = 1;
  }

  [[nodiscard]] const ProbeOffsets& probes() const { return probes_; }

  /// Whether the probes cover the pattern, so that every candidate is a match.
  [[nodiscard]] bool exact() const { return probes_.count == needle_->size; }

  /// How many starts to filter before the candidates are checked. A change of probes discards the
  /// unchecked ones, so a stretch is short at first and after each change.
  [[nodiscard]] std::size_t stretch() const {
    return std::clamp(starts_since_change_, shortest_stretch, longest_stretch);
  }
  static constexpr std::size_t longest_stretch = 16384;

  /// Whether so few blocks of 64 starts have had a candidate that it pays to look for those first.
  [[nodiscard]] bool expects_few() const { return expects_few_; }
  void collected(std::size_t starts, std::size_t busy_blocks) {
    if (starts >= shortest_stretch) expects_few_ = 8 * busy_blocks < starts / 64;
  }

  /// Records that the filter has passed over `starts` more starts.
  void filtered(std::size_t starts) {
    starts_since_change_ += starts;
    starts_until_sampling_ -= std::min(starts_until_sampling_, starts);
    excess_cost_ -= std::min(excess_cost_, starts);
    if (starts_since_change_ >= reset_interval * probes_.count) {
      probes_.at[0] = needle_->rarest.at[0];
      probes_.count = 1;
      starts_since_change_ = 0;
    }
  }

  /// A candidate first differed from the pattern at `offset`. Returns whether the probes changed.
  bool missed(const char* candidate, std::size_t offset) {
    assert(!exact() && offset < needle_->size);
    if (!charge(candidate_cost) || probes_.count == ProbeOffsets::most) return false;
    const auto rarest = std::span(needle_->rarest.at).first(needle_->rarest.count);
    const auto rare = std::ranges::find_if(rarest, [&](std::uint32_t at) {
      return (needle_->fold ? simd::lower_byte(candidate[at]) : candidate[at]) !=
             needle_->bytes[at];
    });
    probes_.at[probes_.count++] = rare == rarest.end() ? static_cast<std::uint32_t>(offset) : *rare;
    return changed();
  }

  /// A candidate was a match. Returns whether the probes changed.
  bool matched() {
    assert(!exact());
    const std::size_t size = needle_->size;
    // Checking a match is priced at half of checking a failure. Covering the pattern would add all
    // the missing probes, so the charge is divided among them, to compare it with one probe's cost.
    if (size > ProbeOffsets::most || !detail::is_open(detail::Path::covering_probes)) return false;
    if (!charge(candidate_cost / (2 * (size - probes_.count)))) return false;
    std::iota(probes_.at.begin(), probes_.at.end(), 0);
    probes_.count = size;
    return changed();
  }

  /// Whether the q-gram filter is cheaper than the probes, on vectors of `width` bytes. One sample
  /// saves stride * probes units. It costs as much as comparing six vectors, and at most 192 units.
  /// Fewer than four probes already keep up with memory, so there a sample helps only if it leaves
  /// cache lines unread.
  [[nodiscard]] bool should_sample(std::size_t width) const {
    const QGramFilter& qgrams = needle_->qgrams;
    return starts_until_sampling_ == 0 && (qgrams.skips_lines() || probes_.count >= 4) &&
           qgrams.stride() * probes_.count >= std::min<std::size_t>(6 * width, 192);
  }

  /// Records a round of `taken` samples, of which `passed` ruled nothing out. Each of those costs
  /// its stride and a candidate; with no samples, every stride would have been filtered. This test
  /// is rougher than should_sample(): it counts one probe, and takes the samples themselves as
  /// free.
  void sampled(std::size_t taken, std::size_t passed) {
    const std::size_t stride = needle_->qgrams.stride();
    const bool saved_work = passed * (stride + candidate_cost) <= taken * stride;
    sampling_backoff_ =
        saved_work ? shortest_stretch : std::min(2 * sampling_backoff_, 2 * reset_interval);
    starts_until_sampling_ = saved_work ? 0 : sampling_backoff_;
  }

 private:
  /// Checking one candidate costs as much as one more probe does for this many starts.
  static constexpr std::size_t candidate_cost = 2048;
  static constexpr std::size_t shortest_stretch = 1024;
  static constexpr std::size_t reset_interval = std::size_t{1} << 19;  // in starts per probe

  /// Returns whether the excess has passed the allowance: a burst of eight candidates, plus the
  /// current stretch, whose starts are not yet taken off.
  bool charge(std::size_t cost) {
    excess_cost_ += cost;
    return excess_cost_ > 8 * candidate_cost + stretch();
  }

  bool changed() {
    starts_since_change_ = excess_cost_ = 0;
    return true;
  }

  const Needle* needle_;
  ProbeOffsets probes_;
  bool expects_few_ = true;
  std::size_t starts_since_change_ = 0;
  std::size_t excess_cost_ = 0;  // the charges, less the starts filtered
  std::size_t starts_until_sampling_ = 0;
  std::size_t sampling_backoff_ = shortest_stretch;  // the last pause, in starts
};

}  // namespace occur::single
