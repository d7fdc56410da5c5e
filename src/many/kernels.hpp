// The entry point of the many-pattern kernels.
#pragma once

#include <cstdint>
#include <string_view>

#include "hit.hpp"
#include "many/automaton.hpp"
#include "many/prefilter.hpp"

namespace occur::many {

/// A scan under way.
struct PartialScan {
  std::string_view text;  // begins at the first start
  std::size_t next;       // the starts before it are decided
  detail::Hit* hit;       // where the next hit goes
};

struct ManyKeyKernels {
  /// The most starts for one call. At 64 words of 64 bits, one more word can mark the nonzero ones.
  static constexpr std::size_t stretch = 4096;

  /// The bytes in a vector.
  std::size_t width;

  /// A false candidate costs as much as one more of Teddy's probes does for so many starts.
  static constexpr std::size_t starts_worth_a_miss = 1024;

  struct Effort {
    std::size_t steps;
    std::size_t misses;  // Teddy's false candidates
  };

  /// Decides the starts before `to`, or fewer once its lookups have cost `budget` steps.
  Effort (*filter)(const Prefilter& prefilter, const Teddy::ProbePlan& probes, PartialScan& partial,
                   std::size_t to, std::size_t budget);

  /// The same for a prefilter that can hop, with its one group's probes. It stops early where
  /// candidates are frequent.
  Effort (*hop)(const Prefilter& prefilter, const Teddy::Probes& probes, Pace& pace,
                PartialScan& partial, std::size_t to);

  /// See detail::Engine.
  using LeadKernel = detail::Lead (*)(const Prefilter& prefilter, std::string_view text);
  LeadKernel (*lead_for)(const Prefilter& prefilter);

  /// Adds the probes that pay on the start of this text. Returns whether there were any.
  bool (*tune)(const Teddy& teddy, Teddy::ProbePlan& probes, std::string_view text);

  /// Decides the next starts from the automaton's states there. It reads up to 64 states more.
  void (*collect)(const Automaton& automaton, std::span<const Automaton::State> states,
                  PartialScan& partial);
};

}  // namespace occur::many
