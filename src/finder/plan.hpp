// Everything that a Finder prepares.
#pragma once

#include <memory>
#include <occur/finder.hpp>

#include "dictionary.hpp"
#include "engine.hpp"

namespace occur::detail {

struct Plan {
  Plan(const Strings& patterns, Options chosen);

  Options options;
  std::size_t pattern_count;
  Dictionary keys;
  std::unique_ptr<Engine> engine;
};

}  // namespace occur::detail
