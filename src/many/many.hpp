// The engine for many keys: prefilters in front of an Aho-Corasick automaton.
#pragma once

#include <atomic>
#include <optional>

#include "dictionary.hpp"
#include "fork_safe.hpp"
#include "many/kernels.hpp"
#include "small_buffer.hpp"
#include "thresholds.hpp"

namespace occur::many {

class ManyKeyEngine {
 public:
  ManyKeyEngine(const detail::Dictionary& keys, bool fold_ascii);

  /// See detail::Engine.
  [[nodiscard]] detail::Lead lead(std::string_view text) const {
    return lead_ != nullptr ? lead_(prefilters_.front(), text) : automaton().lead(text);
  }

  /// On a text longer than this, lead() passes over the start faster than a scan would.
  [[nodiscard]] std::size_t longest_without_lead() const { return longest_without_lead_; }

 private:
  friend class ManyKeyScanner;

  /// Builds the automaton on first use, since many searches never need it.
  const Automaton& automaton() const {
    return automaton_.get([this] { return Automaton(keys_, fold_); });
  }

  /// Records steps that the last prefilter spent with no savings left. Returns whether the
  /// automaton is now worth using.
  bool note_loss(std::size_t steps) const;

  const ManyKeyKernels& kernels_;
  const detail::Dictionary& keys_;
  bool fold_;
  std::vector<Prefilter> prefilters_;
  ManyKeyKernels::LeadKernel lead_;  // the kernel for the first prefilter, if there is one
  std::size_t longest_without_lead_ = std::string_view::npos;
  detail::Lazy<Automaton> automaton_;
  mutable std::atomic<std::uint64_t> lost_ = 0;
};

/// Chooses among the prefilters and the automaton as the text goes by. many.cpp has the policy.
class ManyKeyScanner {
 public:
  ManyKeyScanner(const ManyKeyEngine& engine, bool expects_hits)
      : engine_(engine), is_quiet_(!expects_hits) {}

  /// See detail::Scanner.
  std::size_t scan(std::string_view text, std::size_t from, std::size_t to, detail::Hit* hits) {
    const Automaton* const ready = engine_.automaton_.if_made();
    if (to == text.size() && to - from <= detail::few_bytes && ready != nullptr &&
        detail::is_open(detail::Path::few_bytes))
      return ready->scan_few({text.data() + from, to - from}, hits);
    return scan_by_turns(text.substr(from), to - from, hits);
  }

 private:
  /// Savings are capped, so that a long easy text cannot pay for a long hard one. A method starts
  /// with a quarter of the cap, which is enough for a short burst of candidates, and may lag behind
  /// the next prefilter by as much.
  static constexpr std::size_t most_savings = 2048 * cycles_a_step;

  /// A longer interval wastes less on failed retries, but notices an easier text later.
  [[nodiscard]] std::size_t least_retry_age() const {
    return std::max<std::size_t>(std::size_t{512} << 10, 4 * engine_.keys_.longest());
  }
  std::size_t scan_by_turns(std::string_view text, std::size_t starts, detail::Hit* hits);
  void change_to(std::size_t method);
  void filter(PartialScan& partial, std::size_t to);
  [[nodiscard]] bool is_due_for_tuning(const Prefilter& prefilter, std::size_t rest) const;
  void reconsider(std::string_view text, std::size_t words, std::size_t word_cost,
                  ManyKeyKernels::Effort effort);
  bool tune(const Prefilter& prefilter, std::string_view text, bool afresh);
  void walk(PartialScan& partial, std::size_t to);

  const ManyKeyEngine& engine_;
  std::size_t method_ = 0;                     // a prefilter, or after them the automaton
  std::size_t age_ = 0;                        // the starts that this method has decided
  std::size_t retry_age_ = least_retry_age();  // the age at which the first method is tried again
  std::size_t savings_ = most_savings / 4;     // the cycles that it has saved over the automaton
  std::size_t lag_ = 0;                        // the cycles that it has lost to the next prefilter

  bool is_quiet_;  // candidates have been far apart
  Pace pace_;

  std::optional<Teddy::ProbePlan> probes_;  // if they were tuned to the text
  std::size_t tuned_at_ = 0;                // the age at which they were last picked afresh
  std::ptrdiff_t miss_excess_ = 0;  // what Teddy's misses cost beyond one more probe, in starts

  detail::SmallBuffer<Automaton::State, detail::short_stretch + 64> states_;
};

}  // namespace occur::many
