// Picks Teddy's probes from the text: greedily, each time the one that rejects most of what passes.
#pragma once

#include <cassert>
#include <optional>
#include <utility>

#include "many/propose.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

/// Up to 64 of the starts that pass a group's probes, spread evenly over the text.
class Survivors {
 public:
  Survivors(std::span<const simd::ByteTable> tables, const Teddy::Probes& probes, const char* text,
            Words words)
      : tables_(tables), probes_(probes), text_(text) {
    assert(words.size() <= ManyKeyKernels::stretch / 64);
    propose_group(tables.data(), probes, text, words, false);
    for (const std::uint64_t word : words) passed_ += simd::count_bits(word);
    const std::size_t step = (passed_ + 63) / 64;
    std::size_t to_skip = 0;
    for (std::size_t i = 0; i < words.size(); ++i) {
      std::uint64_t word = words[i];
      for (; to_skip < simd::count_bits(word); to_skip = step) {
        if (word == ~std::uint64_t{0}) word <<= std::exchange(to_skip, 0);
        for (; to_skip > 0; --to_skip) word &= word - 1;
        starts_[count_++] = static_cast<std::uint16_t>(64 * i + simd::lowest_bit(word));
      }
      to_skip -= simd::count_bits(word);
    }
    buckets_.fill('\xff');
    for (const std::uint8_t offset : std::span(probes.low).first(probes.lows))
      buckets_ = after({offset, simd::Half::low}, bytes_at_offset(offset));
    for (const std::uint8_t offset : std::span(probes.high).first(probes.highs))
      buckets_ = after({offset, simd::Half::high}, bytes_at_offset(offset));
  }

  /// The probe that would reject most, if it would save more than it costs.
  [[nodiscard]] std::optional<Teddy::Probe> best_probe(std::size_t starts) const {
    std::optional<Teddy::Probe> best;
    std::size_t best_score = 0;
    std::size_t best_rejected = 0;
    for (std::uint8_t offset = 0; offset < tables_.size() && is_worth_a_probe(passed_, starts);
         ++offset) {
      const SurvivorBytes bytes = bytes_at_offset(offset);
      for (const simd::Half half : {simd::Half::low, simd::Half::high}) {
        if (!probes_.has_room_for(half)) continue;
        const SurvivorBytes left = after({offset, half}, bytes);
        // The score counts the buckets that a probe removes, since that helps the next probe. A
        // start that it rejects outright counts as four more.
        std::size_t score = 0;
        for (std::size_t at = 0; at < 64; at += 8) {
          const std::uint64_t gone = simd::load_word(&buckets_[at]) ^ simd::load_word(&left[at]);
          score += simd::count_bits(gone & simd::low_bits(8 * (count_ - std::min(count_, at))));
        }
        const std::size_t rejected =
            simd::count_bits(~nonzero_word(left.data()) & simd::low_bits(count_));
        score += 4 * rejected;
        if (score <= best_score) continue;
        best = {offset, half};
        best_score = score;
        best_rejected = rejected;
      }
    }
    // While over an eighth of the starts pass, even a probe that rejects none of them is a gain.
    const bool is_crowded = passed_ > starts / 8;
    return best && (is_crowded || is_worth_a_probe(best_rejected * passed_ / count_, starts))
               ? best
               : std::nullopt;
  }

 private:
  /// One byte for each of the surviving starts.
  using SurvivorBytes = std::array<char, 64>;

  /// Whether these false candidates cost more than a probe. A single one may be chance.
  static bool is_worth_a_probe(std::size_t misses, std::size_t starts) {
    return misses >= 2 && misses * ManyKeyKernels::starts_worth_a_miss >= starts;
  }

  [[nodiscard]] SurvivorBytes bytes_at_offset(std::size_t offset) const {
    SurvivorBytes bytes{};
    for (std::size_t i = 0; i < count_; ++i) bytes[i] = text_[starts_[i] + offset];
    return bytes;
  }

  /// The buckets that each start would keep.
  [[nodiscard]] SurvivorBytes after(Teddy::Probe probe, const SurvivorBytes& bytes) const {
    const Lookup lookup = prepare(tables_[probe.offset], probe.half);
    SurvivorBytes left;
    for (std::size_t lane = 0; lane < 64; lane += width) {
      const Bytes found = probe.half == simd::Half::low
                              ? look_up<simd::Half::low>(lookup, load(&bytes[lane]))
                              : look_up<simd::Half::high>(lookup, load(&bytes[lane]));
      store(&left[lane], load(&buckets_[lane]) & found);
    }
    return left;
  }

  std::span<const simd::ByteTable> tables_;
  const Teddy::Probes& probes_;
  const char* text_;
  std::size_t passed_ = 0;
  std::size_t count_ = 0;
  std::array<std::uint16_t, 64> starts_;
  SurvivorBytes buckets_;
};

/// See ManyKeyKernels::tune.
inline bool tune(const Teddy& teddy, Teddy::ProbePlan& choice, std::string_view text) {
  if (text.size() < 64 + filter_reach) return false;
  std::array<std::uint64_t, ManyKeyKernels::stretch / 64> room;
  const Words words = Words(room).first(std::min(room.size(), (text.size() - filter_reach) / 64));
  bool has_added = false;
  for (std::size_t group = 0; group < teddy.groups.size(); ++group) {
    for (Teddy::Probes& probes = choice[group]; probes.size() < Teddy::Probes::most;) {
      const std::optional<Teddy::Probe> probe =
          Survivors(teddy.groups[group], probes, text.data(), words).best_probe(64 * words.size());
      if (!probe) break;
      probes.add(*probe);
      has_added = true;
    }
  }
  return has_added;
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
