// The entry point of the many-pattern kernels.
#pragma once

#include <cstddef>
#include <string_view>

#include "hit.hpp"
#include "many/automaton.hpp"
#include "many/prefilter.hpp"

namespace occur::many {

/// A scan that is under way. Each call of a kernel decides more of its starts.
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

  /// A false candidate costs as much as running one more of Teddy's probes over this many starts.
  static constexpr std::size_t starts_worth_a_miss = 1024;

  struct Effort {
    std::size_t steps;
    std::size_t misses;  // Teddy's false candidates
  };

  /// Decides the starts before `to`, or fewer once its lookups have cost `budget` steps.
  Effort (*filter)(const Prefilter& prefilter, const Teddy::ProbePlan& probes, PartialScan& partial,
                   std::size_t to, std::size_t budget);

  /// As `filter`, for a prefilter that can hop (see hop.hpp), with the probes of its only group. It
  /// stops early where candidates are frequent.
  Effort (*hop)(const Prefilter& prefilter, const Teddy::Probes& probes, Pace& pace,
                PartialScan& partial, std::size_t to);

  /// A kernel for detail::Engine::lead. `lead_for` picks the one that suits a prefilter.
  using LeadKernel = detail::Lead (*)(const Prefilter& prefilter, std::string_view text);
  LeadKernel (*lead_for)(const Prefilter& prefilter);

  /// Adds the probes that save more than they cost on the start of this text. Returns whether it
  /// added any.
  bool (*tune)(const Teddy& teddy, Teddy::ProbePlan& probes, std::string_view text);

  /// Decides the next starts from the automaton's states there. It reads up to 64 states past the
  /// end of `states`.
  void (*collect)(const Automaton& automaton, std::span<const Automaton::State> states,
                  PartialScan& partial);
};

}  // namespace occur::many
