// Hops from one candidate of Teddy to the next, for keys that fit in one group. Where candidates
// are far apart, that beats filtering a whole stretch: nothing is stored, a search can stop at its
// first hit, and rare bytes can pass over text that Teddy never sees.
#pragma once

#include "many/checker.hpp"
#include "many/propose.hpp"
#include "many/rare_scan.hpp"
#include "steps.hpp"
#include "thresholds.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

using detail::CandidateBlock;
using detail::Path;

/// Finds the first block that begins in [at, to) and has a candidate. If there is none, it returns
/// an empty block at `to` or later. The loop is a function of its own, so that its tables stay in
/// registers.
template <std::size_t lows, std::size_t highs>
struct Seek {
  static CandidateBlock run(const simd::ByteTable* tables, const Teddy::Probes& probes,
                            std::string_view text, std::size_t at, std::size_t to) {
    const TeddyGroup<lows, highs> group(tables, probes);
    const std::size_t reach = 63 + group.furthest();
    for (const std::size_t end = std::min(to, text.size() - std::min(text.size(), reach)); at < end;
         at += 64) {
      if (group.any_in_word(text.data() + at)) return {at, group.word(text.data() + at)};
      prefetch(text.data() + at);
    }
    if (at >= to) return {at, 0};
    const std::string_view rest(text.data() + at, text.size() - at);
    std::array<std::uint64_t, 2> words{};
    if constexpr (has_masked_loads) {
      words[0] = group.word_within(rest);
      if (rest.size() > 64) words[1] = group.word_within({rest.data() + 64, rest.size() - 64});
    } else {
      Tail tail;
      tail.fill(rest);
      words[0] = group.word(tail.data()) & simd::low_bits(rest.size());
      if (rest.size() > 64)
        words[1] = group.word(tail.data() + 64) & simd::low_bits(rest.size() - 64);
    }
    if (words[0] != 0) return {at, words[0]};
    return words[1] != 0 ? CandidateBlock{at + 64, words[1]} : CandidateBlock{text.size(), 0};
  }
};

[[gnu::always_inline]] inline CandidateBlock seek(const Teddy& teddy, const Teddy::Probes& probes,
                                                  std::string_view text, std::size_t at,
                                                  std::size_t to) {
  assert(teddy.groups.size() == 1 && probes.size() > 0 && at < to && to <= text.size());
  const CandidateBlock block =
      for_shape<Seek>(probes)(teddy.groups[0].data(), probes, text, at, to);
  detail::take_steps_over(Path::hops, block.start - at);
  return block;
}

/// Stopping at a rare byte costs as much as running one probe over this many starts.
inline constexpr std::size_t starts_worth_a_stop = 24 * width;

/// The next part of the text, which ends at `end`. Teddy must see only the starts from `furthest`
/// bytes before each stop to that stop's last byte. The stops' offsets count from `base`.
struct Leg {
  std::span<const Stop> stops;
  std::size_t base;
  std::size_t furthest;
  std::size_t end;
};

/// Plans the next of the starts [at, to), by a scan for rare bytes if the pace allows one.
inline Leg next_leg(std::span<const RareBytes> choices, std::size_t probes, Pace& pace,
                    std::string_view text, std::size_t at, std::size_t to,
                    std::array<Stop, 64>& stops) {
  std::size_t end = to;
  if (!choices.empty() && to - at >= detail::shortest_for_rare_bytes) {
    if (pace.wait == 0) {
      const RareBytes& rare = choices[pace.turns & (choices.size() - 1)];
      const std::size_t limit = std::min(text.size(), to + rare.furthest);
      const std::size_t clear = at + clear_part(rare, {text.data() + at, limit - at});
      if (clear == limit) return {{}, at, 0, to};
      const std::size_t size = std::min(limit - clear, pace.reach);
      // The scan itself costs about one probe.
      const std::size_t most = 2 + size * (probes - 1) / starts_worth_a_stop;
      // A rare byte at the very start suggests that they are frequent, unless the last scan found
      // few.
      const std::size_t found = clear == at && !pace.has_proved_rare()
                                    ? too_many
                                    : find_stops(rare, {&text[clear], size}, most, stops.data());
      if (found != too_many) {
        pace.note_few(found);
        return {{stops.data(), found},
                clear,
                rare.furthest,
                clear + size == limit ? to : clear + size - rare.furthest};
      }
      pace.note_too_many();
      at = std::max(at, clear - std::min(clear, rare.furthest));
    }
    end = std::min(to, at + pace.wait);
    pace.wait -= end - at;
  }
  stops[0] = {0, end - at - 1};
  return {{stops.data(), 1}, at, 0, end};
}

/// Calls `on_block` with the blocks that have a candidate, in order, until it returns true. The
/// blocks begin in [at, to).
[[gnu::always_inline]] inline void hop(const Prefilter& prefilter, const Teddy::Probes& probes,
                                       Pace& pace, std::string_view text, std::size_t at,
                                       std::size_t to, auto on_block) {
  std::array<Stop, 64> stops;
  while (at < to) {
    const Leg leg = next_leg(prefilter.rare_bytes, probes.size(), pace, text, at, to, stops);
    for (const Stop& stop : leg.stops) {
      const std::size_t first = leg.base + stop.first;
      at = std::max(at, first - std::min(first, leg.furthest));
      for (const std::size_t until = std::min(to, leg.base + stop.last + 1); at < until;) {
        const CandidateBlock block = seek(*prefilter.teddy, probes, text, at, until);
        if (block.candidates != 0 && on_block(block)) return;
        at = block.start + (block.candidates != 0 ? 64 : 0);
      }
    }
    at = std::max(at, leg.end);
  }
}

/// Checks the candidates of one hop after another, and calls `on_check` with each start and its key
/// until that returns true. It gives up once the checks have cost `burst` steps, and one more for
/// each `starts_a_step`. Returns the start where it stopped or gave up, or else `to`.
template <bool fold, std::size_t burst, std::size_t starts_a_step>
[[gnu::always_inline]] inline std::size_t check_hops(const Prefilter& prefilter,
                                                     const Teddy::Probes& probes, Pace& pace,
                                                     std::string_view text, std::size_t from,
                                                     std::size_t to, Checker<fold>& checker,
                                                     auto on_check) {
  std::size_t end = to;
  hop(prefilter, probes, pace, text, from, to, [&](CandidateBlock block) {
    for (std::uint64_t left = block.candidates; left != 0; left &= left - 1) {
      const std::size_t start = block.start + simd::lowest_bit(left);
      if (start >= to) return true;
      const std::string_view rest(text.data() + start, text.size() - start);
      if (checker.cost > burst + (start - from) / starts_a_step ||
          on_check(start, checker.longest(*prefilter.short_keys, rest))) {
        end = start;
        return true;
      }
    }
    return false;
  });
  return end;
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
