// The look for the first hit with a prefilter. See detail::Engine.
#pragma once

#include "many/candidates.hpp"
#include "many/hop.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

/// The steps that a look for the first hit may spend on lookups before its filter has saved any.
inline constexpr std::size_t first_budget = 64;

/// Looks for the first hit in ranges that grow, more slowly for a costly filter, so little work is
/// done past the answer. It gives up when its lookups cost twice what the automaton would.
template <bool fold, bool hashes>
detail::Lead lead_by_ranges(const Prefilter& prefilter, std::string_view text) {
  constexpr std::size_t first_range = hashes ? 64 : 512;
  Checker<fold> checker(*prefilter.keys);
  const std::size_t to = std::min(text.size(), detail::short_text);
  std::size_t budget = first_budget;
  for (std::size_t from = 0, starts = 0; from < to; from += starts) {
    const std::size_t wanted = first_range + from / (hashes ? 256 : 64) * 64;
    starts = std::min({to - from, ManyKeyKernels::stretch, wanted});
    Candidates<hashes> candidates(prefilter, prefilter.usual_probes(),
                                  {text.data() + from, text.size() - from}, starts);
    budget += candidates.words() * (2 * automaton_cost(*prefilter.keys) / cycles_a_step);
    for (std::size_t i = 0; i < candidates.words(); ++i) {
      for (std::uint64_t left = candidates.word(i); left != 0; left &= left - 1) {
        const std::size_t at = 64 * i + simd::lowest_bit(left);
        if (checker.cost > budget) return {from + at, no_key};
        const std::size_t cost_before = checker.cost;
        const Key key = candidates.check(at, checker);
        detail::take_steps(checker.cost - cost_before);
        if (key != no_key) return {from + at, key};
      }
    }
  }
  return {to, no_key};
}

/// Looks for the first hit by hops. It gives up when its lookups cost one step for every four
/// starts.
template <bool fold>
[[gnu::flatten, gnu::noinline]] detail::Lead lead_by_hops_from(const Prefilter& prefilter,
                                                               std::string_view text,
                                                               std::size_t from) {
  Checker<fold> checker(*prefilter.keys);
  // The caller's scan for rare bytes stopped near `from`, so the next such scan waits a while.
  Pace pace{.wait = Pace::shortest_reach};
  Key found = no_key;
  std::size_t to = from;
  // On a long text a ManyKeyScanner is faster, since it tunes the probes. So this loop goes on only
  // while rare bytes pass over most of the text, where the probes hardly matter.
  do {
    to = std::min(text.size(), to + detail::short_text);
    from = check_hops<fold, first_budget, 4>(
        prefilter, prefilter.teddy->usual[0], pace, text, from, to, checker,
        [&](std::size_t /*start*/, Key key) { return (found = key) != no_key; });
  } while (from == to && to < text.size() && !prefilter.rare_bytes.empty() && pace.is_fast());
  detail::take_steps(checker.cost);
  return {from, found};
}

/// Most texts have no candidate or no rare byte, and are spared the set-up of the checks.
template <bool fold>
detail::Lead lead_by_hops(const Prefilter& prefilter, std::string_view text) {
  if (text.size() >= detail::shortest_for_rare_bytes) {
    if (prefilter.rare_bytes.empty()) return lead_by_hops_from<fold>(prefilter, text, 0);
    const RareBytes& rare = prefilter.rare_bytes.front();
    const std::size_t clear = clear_part(rare, text);
    if (clear == text.size()) return {text.size(), no_key};
    return lead_by_hops_from<fold>(prefilter, text, clear - std::min(clear, rare.furthest));
  }
  if (text.empty()) return {0, no_key};
  const CandidateBlock block =
      seek(*prefilter.teddy, prefilter.teddy->usual[0], text, 0, text.size());
  if (block.candidates == 0) return {text.size(), no_key};
  const std::size_t start = block.start + simd::lowest_bit(block.candidates);
  Checker<fold> checker(*prefilter.keys);
  const Key key = checker.longest(*prefilter.short_keys, text.substr(start));
  detail::take_steps(checker.cost);
  return key != no_key ? detail::Lead{start, key}
                       : lead_by_hops_from<fold>(prefilter, text, start + 1);
}

inline ManyKeyKernels::LeadKernel lead_for(const Prefilter& prefilter) {
  if (prefilter.can_hop()) return prefilter.fold ? lead_by_hops<true> : lead_by_hops<false>;
  if (prefilter.long_keys)
    return prefilter.fold ? lead_by_ranges<true, true> : lead_by_ranges<false, true>;
  return prefilter.fold ? lead_by_ranges<true, false> : lead_by_ranges<false, false>;
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
