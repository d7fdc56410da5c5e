#pragma once

#include <occur/finder.hpp>

#include "patterns/spellings.hpp"

namespace cli {

/// What a search looks for, prepared once for all threads.
struct Query {
  /// It borrows the spellings. `literals` finds theirs, in Mode::all if they have flanks. `context`
  /// is how many bytes the command looks at on each side of a match.
  Query(const Spellings& spelled, const occur::Finder& literals, occur::Mode of_results,
        std::size_t context = 0)
      : spellings(spelled),
        finder(literals),
        mode(of_results),
        cutting(finder, context + spellings.flanks()) {}

  const Spellings& spellings;
  occur::Finder finder;
  occur::Mode mode;
  occur::Cutting cutting;
};

}  // namespace cli
