// The definition of a match, written for clarity and sharing no code with the library.
#pragma once

#include <algorithm>
#include <occur/occur.hpp>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace occur {

inline std::ostream& operator<<(std::ostream& out, const Match& match) {
  return out << '[' << match.start << ',' << match.end << ")#" << match.pattern;
}

}  // namespace occur

namespace oracle {

using Patterns = std::vector<std::string>;
using Matches = std::vector<occur::Match>;

inline std::vector<std::size_t> starts(std::string_view text, std::string_view pattern) {
  std::vector<std::size_t> found;
  for (std::size_t start = 0; start < text.size(); ++start) {
    if (text.substr(start).starts_with(pattern)) found.push_back(start);
  }
  return found;
}

inline Matches matches(std::string_view text, const Patterns& patterns, occur::Options options) {
  Matches found;
  for (std::size_t start = 0; start < text.size();) {
    Matches here;
    for (std::size_t number = 0; number < patterns.size(); ++number) {
      if (text.substr(start).starts_with(patterns[number])) {
        here.push_back({start, start + patterns[number].size(), number});
      }
    }
    if (options.mode == occur::Mode::all || here.empty()) {
      std::ranges::sort(here);
      found.insert(found.end(), here.begin(), here.end());
      ++start;
      continue;
    }
    const bool longest = options.mode == occur::Mode::leftmost_longest;
    found.push_back(longest ? std::ranges::max(here, {}, &occur::Match::end) : here.front());
    start = found.back().end;
  }
  return found;
}

}  // namespace oracle
