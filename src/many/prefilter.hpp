// A prefilter proposes the starts where a key may be, and looks each up in a table.
#pragma once

#include <optional>
#include <vector>

#include "many/filters.hpp"
#include "many/key_table.hpp"
#include "many/rare_bytes.hpp"
#include "many/teddy.hpp"
#include "paths.hpp"

namespace occur::many {

/// Costs are in cycles, measured with AVX2 on a Zen 3. A step of a lookup is about one mispredicted
/// branch.
inline constexpr std::size_t cycles_a_step = 15;

/// What a false candidate costs.
inline constexpr std::size_t cycles_a_miss = 3 * cycles_a_step;

/// What the automaton costs for 64 starts. It slows down as its rows outgrow the caches.
inline std::size_t automaton_cost(const detail::Dictionary& keys) {
  return keys.all_bytes().size() < 200'000 ? 250 : 700;
}

/// A prefilter has a q-gram filter for its long keys, or Teddy for its short ones, or both.
struct Prefilter {
  /// The cost of filtering 64 starts, with these probes for Teddy.
  [[nodiscard]] std::size_t cost(const Teddy::ProbePlan& probes) const {
    std::size_t total = hashing_cost;
    for (const Teddy::Probes& group : probes) total += probe_cost * group.size();
    return total;
  }

  [[nodiscard]] const Teddy::ProbePlan& usual_probes() const {
    static constexpr Teddy::ProbePlan none{};
    return teddy ? teddy->usual : none;
  }

  /// See hop.hpp.
  [[nodiscard]] bool can_hop() const {
    return !long_keys && teddy->groups.size() == 1 && detail::is_open(detail::Path::hops);
  }

  [[nodiscard]] detail::Path path() const {
    return grams        ? detail::Path::grams
           : long_grams ? detail::Path::long_grams
                        : detail::Path::teddy;
  }

  const detail::Dictionary* keys;
  bool fold;
  std::size_t probe_cost;
  std::size_t hashing_cost = 0;
  std::size_t usual_cost = 0;  // with the usual probes

  std::optional<Grams> grams;
  std::optional<LongGrams> long_grams;
  std::optional<KeyTable> long_keys;
  std::optional<Teddy> teddy;
  std::optional<KeyTable> short_keys;
  std::vector<RareBytes> rare_bytes;  // if it can hop
};

/// The prefilters worth trying, fastest first, for vectors of `width` bytes.
std::vector<Prefilter> prefilters_for(const detail::Dictionary& keys, bool fold_ascii,
                                      std::size_t width);

}  // namespace occur::many
