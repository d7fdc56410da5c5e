// Range minima over a shard's suffix array, which give a pattern's first occurrence without a look
// at all of them. It is a tree of fan-out 256, stored level by level from the lowest. Each level
// has the least number of each full block of the one below.
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <string>

#include "index/format.hpp"

namespace occur::index {

inline constexpr std::size_t minima_fan_out = 256;

constexpr std::uint64_t size_of_minima(std::uint64_t suffixes) {
  std::uint64_t count = 0;
  while (suffixes > 0) count += suffixes /= minima_fan_out;
  return suffix_size * count;
}

inline std::string minima_of(std::span<const std::uint32_t> below) {
  std::string bytes;
  std::vector<std::uint32_t> level;
  for (; below.size() >= minima_fan_out; below = below.subspan(minima_fan_out)) {
    const auto block = below.first(minima_fan_out);
    append_number(bytes, level.emplace_back(std::ranges::min(block)), suffix_size);
  }
  return level.empty() ? bytes : bytes + minima_of(level);
}

/// The least entry among the suffixes [first, last). If the file has no minima, it reads them all.
inline std::uint64_t least_of(Numbers<suffix_size> level, std::string_view minima,
                              std::size_t first, std::size_t last) {
  std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
  while (first < last) {
    for (; first < last && (first % minima_fan_out != 0 || minima.empty()); ++first)
      least = std::min(least, level[first]);
    while (first < last && last % minima_fan_out != 0) least = std::min(least, level[--last]);
    first /= minima_fan_out;
    last /= minima_fan_out;
    level = {minima.substr(0, suffix_size * (level.size() / minima_fan_out))};
    minima.remove_prefix(level.bytes.size());
  }
  return least;
}

}  // namespace occur::index
