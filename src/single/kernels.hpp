// The entry points of the one-pattern kernels.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "hit.hpp"
#include "single/needle.hpp"
#include "single/strategy.hpp"

namespace occur::single {

/// A search of the starts [from, to), at all of which the pattern fits in the text.
struct KmpTask {
  std::string_view text;
  std::size_t from;
  std::size_t to;
  std::size_t next;       // the starts before it are decided
  detail::Hit* hits;      // null if the occurrences are only counted
  std::size_t found = 0;  // so far
};

/// What a direct search has listed: the hits before the start `next`.
struct DirectHits {
  std::size_t found;
  std::size_t next;
};

inline constexpr std::size_t gave_up = std::string_view::npos;

/// The direct searches for one kind of needle. Each may give up; see direct.hpp.
struct DirectKernels {
  /// See detail::Engine::lead.
  detail::Lead (*lead)(const Needle& needle, std::string_view text);

  /// The number of occurrences, each at least `step` after the last that counted; or gave_up.
  std::size_t (*count)(const Needle& needle, std::string_view text, std::size_t step);

  /// Lists the hits. The pattern must fit in the text.
  DirectHits (*list)(const Needle& needle, std::string_view text, detail::Hit* hits);
};

/// A function that takes over where a search without a Needle gave up. For `first` it searches
/// forwards from `start`, and for `last` backwards from the start before `start`.
using GoOn = std::size_t (*)(std::string_view text, std::string_view pattern, std::size_t start);

struct OneKeyKernels {
  /// Finishes the search, in linear time.
  void (*search)(const Needle& needle, Strategy& strategy, KmpTask& task);

  DirectKernels (*direct_for)(const Needle& needle);

  // The remaining kernels need no Needle. The pattern must fit in the text.

  /// Gives a start or npos. It calls `go_on` only on a text of more than short_stretch bytes.
  using Find = std::size_t (*)(std::string_view text, std::string_view pattern, GoOn go_on);
  /// Index 0 has the kernel for a pattern of one byte, and index 1 that for longer patterns.
  std::array<Find, 2> first;
  std::array<Find, 2> last;

  std::size_t (*count_byte)(std::string_view text, std::string_view pattern);
};

}  // namespace occur::single
