// The entry points of the one-pattern kernels.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine.hpp"
#include "single/needle.hpp"
#include "single/strategy.hpp"

namespace occur::single {

struct Kernels {
  /// Searches the starts [from, to), at all of which the pattern fits in the text. Returns the
  /// number of occurrences, and writes them to `hits` unless that is null.
  std::uint64_t (*search)(const Needle& needle, Strategy& strategy, std::string_view text,
                          std::size_t from, std::size_t to, detail::Hit* hits);

  /// The first occurrence or npos, with no preparation. Quadratic at worst, so for short texts.
  std::size_t (*find_short)(std::string_view text, std::string_view pattern);

  std::size_t (*count_byte)(std::string_view text, char byte);
};

}  // namespace occur::single
