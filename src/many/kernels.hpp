// The entry point of the many-pattern kernels.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine.hpp"
#include "many/automaton.hpp"
#include "many/sieve.hpp"

namespace occur::many {

/// A scan under way.
struct Progress {
  std::string_view text;  // from the first start
  std::size_t next;       // the starts before it are decided
  detail::Hit* hit;       // where the next one goes
};

struct Kernels {
  /// The most starts for one call.
  static constexpr std::size_t stretch = 4096;

  /// The bytes in a vector.
  std::size_t width;

  /// Decides the starts before `to`, or fewer once its checks have cost `budget` steps. A step is
  /// about a mispredicted branch. Returns the cost.
  std::size_t (*sift)(const Sieve& sieve, Progress& progress, std::size_t to, std::size_t budget);

  /// Decides the next starts from the automaton's states there. It reads up to 64 states more.
  void (*collect)(const Automaton& automaton, std::span<const Automaton::State> states,
                  Progress& progress);
};

}  // namespace occur::many
