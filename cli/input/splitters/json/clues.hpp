// Most lines need no parsing. A value can hold a pattern only if its line holds that pattern as it
// is, or an escape that could spell one of its characters.
#pragma once

#include <occur/finder.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace cli {

class Clues {
 public:
  /// With more patterns, a second search costs as much as the parsing that it spares.
  static constexpr std::size_t most_patterns = 64;

  Clues(std::span<const std::string_view> patterns, bool ignore_case);

  /// Returns 1 for each line that may hold a match, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> mark(const occur::Rows& lines) const;

 private:
  // This Finder has no word test, since the n of a preceding \n would fail it.
  occur::Finder patterns_;
  // A Finder with few patterns is faster. So a short list of the escapes' starts picks the lines,
  // and the exact list is tried only on those.
  occur::Finder rough_escapes_;
  occur::Finder escapes_;
};

}  // namespace cli
