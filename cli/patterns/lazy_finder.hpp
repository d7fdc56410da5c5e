#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "input/input.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// The result borrows the patterns, and builds their Finder on its first call, from any thread.
inline LazyFinder lazy_finder(const PatternSet& patterns, occur::Options options) {
  struct FinderCache {
    std::once_flag once;
    std::optional<occur::Finder> finder;
  };
  options.mode = occur::Mode::leftmost_longest;
  return [&patterns, options, shared = std::make_shared<FinderCache>()]() -> const occur::Finder& {
    std::call_once(shared->once,
                   [&] { shared->finder = occur::Finder::any_of(patterns.all(), options); });
    return *shared->finder;
  };
}

/// Returns the finder for Risks::unspaced_words. It is empty unless -w could turn down a match in a
/// script without spaces.
inline LazyFinder finder_for_unspaced_words(const PatternSet& patterns, occur::Options options,
                                            const Decoding& decoding) {
  if (!options.whole_words || options.fold != occur::Fold::none || decoding.raw || decoding.fasta)
    return {};
  return lazy_finder(patterns, {.ignore_case = options.ignore_case});
}

}  // namespace cli
