#pragma once

#include <occur/match.hpp>
#include <stdexcept>
#include <string_view>

namespace occur::detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_pattern(std::string_view pattern) {
  if (pattern.empty()) throw std::invalid_argument("a pattern is empty");
  throw std::length_error("the patterns pass the limit of 1 GiB in total");
}

/// `bytes_before` is the size of the patterns before this one in its list.
inline void check_pattern(std::string_view pattern, std::size_t bytes_before = 0) {
  if (pattern.empty() || pattern.size() > max_pattern_bytes - bytes_before) refuse_pattern(pattern);
}

}  // namespace occur::detail
