// The policy that keeps a scan for many keys both fast and linear.
//
// The methods are the prefilters, fastest first (see prefilter.cpp), and then the automaton. A
// ManyKeyScanner starts with the first, and estimates costs in cycles (see prefilter.hpp).
//
// Giving up. For each 64 starts, a prefilter adds to `savings_` what the automaton would have cost,
// and subtracts the cost of its filter and its lookups. When the savings reach zero, the next
// method takes over, so no text can make lookups cost more than a constant per byte. The last
// prefilter goes on until the automaton exists or the losses would have paid for building it. A
// prefilter also gives way when its filter and its misses (Teddy's false candidates) have cost
// enough more than the next prefilter's filter would: `lag_` sums that difference.
//
// Retrying. A text may change its character, so after `retry_age_` starts the first method is tried
// again. That interval doubles with each retry, up to 16 times its least value, and is reset once
// the first method has outlasted it.
//
// Tuning. On a long text, Teddy's probes are picked from the text (see tune.hpp), and picked afresh
// every few megabytes. In between, probes are added when the misses cost more than a probe would:
// `miss_excess_` sums that difference.
//
// Hopping. While candidates are far apart, a prefilter with one group of Teddy hops from each to
// the next (see hop.hpp). Once they crowd, whole ranges are filtered until one is again free of
// them.
#include "many/many.hpp"

#include <algorithm>
#include <cassert>

#include "simd/isa.hpp"
#include "steps.hpp"

namespace occur::many {

ManyKeyEngine::ManyKeyEngine(const detail::Dictionary& keys, bool fold_ascii)
    : kernels_(simd::kernels<ManyKeyKernels>()),
      keys_(keys),
      fold_(fold_ascii),
      prefilters_(prefilters_for(keys, fold_ascii, kernels_.width)),
      lead_(prefilters_.empty() ? nullptr : kernels_.lead_for(prefilters_.front())) {
  // Only hops are cheaper than a scan. A key of one or two bytes will hardly be absent for long.
  if (!prefilters_.empty() && prefilters_.front().can_hop())
    longest_without_lead_ = keys.shortest() > 2 ? detail::few_bytes : detail::short_stretch / 2;
  // A small automaton takes microseconds. With it ready, no later search allocates for it.
  constexpr std::size_t small = 256;
  if (prefilters_.empty() || keys.all_bytes().size() <= small) automaton();
}

bool ManyKeyEngine::note_loss(std::size_t steps) const {
  constexpr std::size_t steps_to_build_a_node = 2;
  return automaton_.if_made() != nullptr ||
         (lost_ += steps) > steps_to_build_a_node * keys_.all_bytes().size();
}

std::size_t ManyKeyScanner::scan_by_turns(std::string_view text, std::size_t starts,
                                          detail::Hit* hits) {
  PartialScan partial{text, 0, hits};
  while (partial.next < starts) {
    const std::size_t before = partial.next;
    method_ < engine_.prefilters_.size() ? filter(partial, starts) : walk(partial, starts);
    age_ += partial.next - before;
    if (method_ > 0 && age_ > retry_age_) {
      retry_age_ = std::min(2 * retry_age_, 16 * least_retry_age());
      change_to(0);
    }
  }
  return static_cast<std::size_t>(partial.hit - hits);
}

void ManyKeyScanner::change_to(std::size_t method) {
  if (method_ == 0 && age_ > retry_age_) retry_age_ = least_retry_age();
  method_ = method;
  age_ = 0;
  savings_ = most_savings / 4;
  probes_.reset();
  is_quiet_ = true;
  miss_excess_ = 0;
  lag_ = 0;
}

inline bool ManyKeyScanner::is_due_for_tuning(const Prefilter& prefilter, std::size_t rest) const {
  constexpr std::size_t life_of_probes = std::size_t{4} << 20;
  if (!prefilter.teddy || rest < ManyKeyKernels::stretch) return false;
  // The probes hardly matter while rare bytes pass over the text, and have seldom stopped.
  constexpr std::size_t stops_worth_tuning = 32;
  if (is_quiet_ && !prefilter.rare_bytes.empty() && pace_.is_fast() &&
      pace_.stops < stops_worth_tuning)
    return false;
  return probes_ ? age_ - tuned_at_ > life_of_probes
                 : age_ + rest >= detail::shortest_for_tuning * prefilter.teddy->groups.size();
}

/// Decides some of the starts before `to` with the current prefilter, and keeps its accounts.
inline void ManyKeyScanner::filter(PartialScan& partial, std::size_t to) {
  assert(partial.next < to && to <= partial.text.size());
  const Prefilter& prefilter = engine_.prefilters_[method_];
  const std::size_t from = partial.next;
  const std::string_view rest(partial.text.data() + from, partial.text.size() - from);
  if (is_due_for_tuning(prefilter, rest.size())) tune(prefilter, rest, true);

  const Teddy::ProbePlan& probes = probes_ ? *probes_ : prefilter.usual_probes();
  const std::size_t word_cost = probes_ ? prefilter.cost(probes) : prefilter.usual_cost;
  // What the savings will be once the starts up to `to` are filtered, before lookups are paid for.
  const auto budget = [&] {
    const std::size_t words = (to - from + 63) / 64;
    const std::size_t earned = savings_ + words * automaton_cost(engine_.keys_);
    return earned - std::min(earned, words * word_cost);
  };
  const bool hops = is_quiet_ && prefilter.can_hop() && probes[0].size() > 0;
  ManyKeyKernels::Effort effort{};
  if (hops) {
    effort = engine_.kernels_.hop(prefilter, probes[0], pace_, partial, to);
    is_quiet_ = partial.next == to;
    to = partial.next;
  } else {
    to = std::min(to, from + ManyKeyKernels::stretch);
    effort = engine_.kernels_.filter(prefilter, probes, partial, to, budget() / cycles_a_step);
    is_quiet_ = effort.steps == 0;
  }
  detail::take_steps(effort.steps);
  savings_ = std::min(budget() - std::min(budget(), effort.steps * cycles_a_step), most_savings);
  miss_excess_ += static_cast<std::ptrdiff_t>(effort.misses * ManyKeyKernels::starts_worth_a_miss);
  miss_excess_ -=
      std::clamp<std::ptrdiff_t>(miss_excess_, 0, static_cast<std::ptrdiff_t>(to - from));
  if (!hops || effort.steps > 0 || savings_ == 0)
    reconsider(rest, (to - from + 63) / 64, word_cost, effort);
}

/// Adds probes or turns to the next method, if the costs call for it. The last call of a kernel has
/// decided `words` times 64 starts.
void ManyKeyScanner::reconsider(std::string_view text, std::size_t words, std::size_t word_cost,
                                ManyKeyKernels::Effort effort) {
  // A short burst of misses does not start a tuning.
  constexpr std::ptrdiff_t tolerated_excess = 24 * ManyKeyKernels::starts_worth_a_miss;
  if (miss_excess_ > tolerated_excess && (probes_ || savings_ == 0)) {
    const bool helps = tune(engine_.prefilters_[method_], text, !probes_);
    // If no probe helps, about 16 times as many misses must come before the next attempt.
    miss_excess_ = helps ? 0 : -16 * tolerated_excess;
    if (helps) {
      savings_ = std::max(savings_, most_savings / 4);
      return;
    }
  }
  if (method_ + 1 == engine_.prefilters_.size()) {
    if (savings_ == 0 && engine_.note_loss(effort.steps)) change_to(method_ + 1);
    return;
  }
  lag_ += words * word_cost + effort.misses * cycles_a_miss;
  lag_ -= std::min(lag_, words * engine_.prefilters_[method_ + 1].usual_cost);
  if (savings_ == 0 || lag_ > most_savings / 4) change_to(method_ + 1);
}

/// Returns whether it added probes. A group has room for only a few, which bounds how often a
/// prefilter can renew its savings by tuning.
bool ManyKeyScanner::tune(const Prefilter& prefilter, std::string_view text, bool afresh) {
  // Too short a text says little about which bytes are rare.
  if ((afresh && text.size() < ManyKeyKernels::stretch / 4) ||
      !detail::is_open(detail::Path::tuning))
    return false;
  if (afresh) {
    probes_.emplace();
    tuned_at_ = age_;
  }
  detail::take_steps(detail::Path::tuning, ManyKeyKernels::stretch / 64);
  return engine_.kernels_.tune(*prefilter.teddy, *probes_, text);
}

void ManyKeyScanner::walk(PartialScan& partial, std::size_t to) {
  const Automaton& automaton = engine_.automaton();
  const std::size_t size = std::min(to - partial.next, automaton.stretch());
  const std::span states(states_.room_for(size + 64), size);  // collect reads 64 more
  std::fill_n(states.data() + size, 64, 0);
  automaton.walk(partial.text.substr(partial.next), states);
  engine_.kernels_.collect(automaton, states, partial);
}

}  // namespace occur::many
