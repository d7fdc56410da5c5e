#pragma once

#include <algorithm>

#include "options/command.hpp"

namespace cli {

inline Flag memory_flag(std::uint64_t& memory) {
  return {0, "memory", "SIZE", "Use at most SIZE, such as 500M. The default is 2G.",
          [&memory](const std::string& size) { memory = parse_size(size); }};
}

/// The program and its reading take a share too.
inline std::uint64_t memory_for_library(std::uint64_t memory) {
  return memory - std::min(std::uint64_t{16} << 20, memory / 2);
}

}  // namespace cli
