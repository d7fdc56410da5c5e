#include "input/splitters/json/clues.hpp"

#include <algorithm>

#include "input/splitters/json/spelling.hpp"
#include "utf8.hpp"

namespace cli {
namespace {

/// Returns the starts of the escapes that could spell a character of the patterns, in any case.
std::vector<std::string_view> escapes_in(std::span<const std::string_view> patterns) {
  std::vector<std::string_view> escapes{std::ranges::all_of(patterns, utf8::is_ascii) ? R"(\u00)"
                                                                                      : R"(\u)"};
  for (const std::string_view escape :
       {R"(\")", R"(\\)", R"(\/)", R"(\b)", R"(\f)", R"(\n)", R"(\r)", R"(\t)"}) {
    const std::string meaning = json_unescaped(escape);
    if (std::ranges::any_of(patterns, [&](std::string_view pattern) {
          return pattern.find(meaning) != std::string_view::npos;
        }))
      escapes.push_back(escape);
  }
  return escapes;
}

}  // namespace

Clues::Clues(std::span<const std::string_view> patterns, bool ignore_case)
    : patterns_(occur::Finder::any_of(patterns, {.ignore_case = ignore_case})),
      escapes_(occur::Finder::any_of(escapes_in(patterns))) {}

std::vector<std::uint8_t> Clues::mark(const occur::Rows& lines) const {
  std::vector<std::uint8_t> marks = patterns_.contains_rows(lines);
  std::ranges::transform(marks, escapes_.contains_rows(lines), marks.begin(), std::bit_or());
  return marks;
}

}  // namespace cli
