#include "patterns/lookalikes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <occur/finder.hpp>

#include "strings.hpp"

namespace cli {
namespace {

bool is_windows_path(std::string_view pattern) {
  return pattern.starts_with(R"(\\)") || contains(pattern, R"(:\)");
}

/// A bar with spaces around it is a shell's pipe or a table's rule, and || is an operator.
bool has_alternatives(std::string_view pattern) {
  const auto is_operand = [](char byte) { return byte != ' ' && byte != '|'; };
  for (std::size_t at = 1; at + 1 < pattern.size(); ++at) {
    if (pattern[at] == '|' && is_operand(pattern[at - 1]) && is_operand(pattern[at + 1]))
      return true;
  }
  return false;
}

}  // namespace

std::string hint_on_lookalikes(const PatternSet& patterns, Notation notation,
                               std::string_view escapes_flag) {
  // Each sign of a regular expression or an escape has punctuation. Most patterns have none, so the
  // two finders below need not be built for them.
  const auto is_punctuation = [](unsigned char byte) { return std::ispunct(byte) != 0; };
  if (notation == Notation::hex || std::ranges::none_of(patterns.bytes(), is_punctuation))
    return "";
  const auto regex_signs = occur::Finder::any_of(
      {".*",  ".+",    "]*",    "]+",    "]{",    "(?",    "[^",    "0-9]",  "a-z]",  "A-Z]",
       "[[:", R"(\.)", R"(\|)", R"(\()", R"(\[)", R"(\d)", R"(\w)", R"(\s)", R"(\b)", R"(\<)"});
  const auto escapes = occur::Finder::any_of({R"(\x)", R"(\n)", R"(\r)", R"(\t)", R"(\0)"});
  for (const std::string_view pattern : patterns.all()) {
    if (pattern.size() < 2 || is_windows_path(pattern)) continue;
    if (pattern.starts_with('^') || pattern.ends_with('$') || has_alternatives(pattern) ||
        regex_signs.contains(pattern))
      return "a pattern looks like a regular expression, but patterns are fixed strings";
    if (notation == Notation::plain && escapes.contains(pattern)) {
      return fmt::format(
          "a pattern seems to hold an escape, but patterns are fixed strings; see {}",
          escapes_flag);
    }
  }
  return "";
}

}  // namespace cli
