#include "patterns/pattern_flags.hpp"

#include <algorithm>

#include "input/stages/file.hpp"
#include "patterns/list_file.hpp"

namespace cli {

Flag whole_words_flag(occur::Options& options) {
  return {'w', "whole-words", "", "Take a match only if no letter, digit or _ touches it.",
          sets(options.whole_words)};
}

Flag ignore_case_flag(occur::Options& options, char letter) {
  return {letter, "ignore-case", "", "Take capitals and small letters as equal, in every script.",
          sets(options.ignore_case)};
}

Flags PatternFlags::flags() {
  const auto gives = [this](bool is_file) {
    return [this, is_file](const std::string& value) { given_.push_back({value, is_file}); };
  };
  return join(
      Flags{
          {'e', "pattern", "PATTERN", "Search for this too. Every operand is then a path.",
           gives(false)},
          {'f', "file", "FILE", "Search for each line of FILE too. Every operand is then a path.",
           gives(true)},
          ignore_case_flag(options, 'i'),
          whole_words_flag(options),
      },
      notation_flags(notation));
}

Flag PatternFlags::no_overlap_flag() {
  return {0, "no-overlap", "", "Take the leftmost, longest match, and go on from its end.",
          sets(options.mode, occur::Mode::leftmost_longest)};
}

PatternSet PatternFlags::take(Operands& operands) const {
  PatternSet patterns(options.ignore_case);
  if (given_.empty()) {
    if (operands.empty()) throw UsageFailure("a pattern is missing");
    patterns.add(decode(operands.front(), notation));
    operands.erase(operands.begin());
  }
  for (const Given& given : given_) {
    if (given.is_file) {
      ListFile list(given.value, notation);
      list.each_line([&](std::string_view line) { patterns.add(list.entry(line)); });
    } else {
      patterns.add(decode(given.value, notation));
    }
  }
  return patterns;
}

bool PatternFlags::reads_standard_input() const {
  return std::ranges::any_of(
      given_, [](const Given& given) { return given.is_file && given.value == standard_input; });
}

}  // namespace cli
