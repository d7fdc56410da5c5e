#include "input/splitters/json/clues.hpp"

#include <algorithm>

#include "common/utf8.hpp"
#include "input/splitters/json/spelling.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// Returns the starts of the escapes that could spell a character of the patterns, in any case.
/// `of_ascii` is used for the \u escapes if all patterns are ASCII.
std::vector<std::string_view> escapes_in(std::span<const std::string_view> patterns,
                                         std::vector<std::string_view> of_ascii) {
  std::vector<std::string_view> escapes{R"(\u)"};
  if (std::ranges::all_of(patterns, occur::utf8::is_ascii)) escapes = std::move(of_ascii);
  for (const std::string_view escape :
       {R"(\")", R"(\\)", R"(\/)", R"(\b)", R"(\f)", R"(\n)", R"(\r)", R"(\t)"}) {
    const std::string meaning = json_unescaped(escape);
    if (std::ranges::any_of(patterns,
                            [&](std::string_view pattern) { return contains(pattern, meaning); }))
      escapes.push_back(escape);
  }
  return escapes;
}

}  // namespace

Clues::Clues(std::span<const std::string_view> patterns, bool ignore_case)
    : patterns_(occur::Finder::any_of(patterns, {.ignore_case = ignore_case})),
      rough_escapes_(occur::Finder::any_of(escapes_in(patterns, {R"(\u00)"}))),
      escapes_(occur::Finder::any_of(
          escapes_in(patterns, {R"(\u000)", R"(\u001)", R"(\u002)", R"(\u003)", R"(\u004)",
                                R"(\u005)", R"(\u006)", R"(\u007)"}))) {}

std::vector<std::uint8_t> Clues::mark(const occur::Rows& lines) const {
  std::vector<std::uint8_t> marks = patterns_.contains_rows(lines);
  const std::vector<std::uint8_t> rough_marks = rough_escapes_.contains_rows(lines);
  for (std::size_t line = 0; line < marks.size(); ++line) {
    if (marks[line] < rough_marks[line] && escapes_.contains(lines[line])) marks[line] = 1;
  }
  return marks;
}

}  // namespace cli
