#include "patterns/json_patterns.hpp"

#include <algorithm>

#include "strings.hpp"

namespace cli {
namespace {

bool may_be_escaped(char byte) {
  return byte < ' ' || byte > '~' || byte == '"' || byte == '\\' || byte == '/' || byte == '<' ||
         byte == '>' || byte == '&';
}

}  // namespace

/// Prose has a comma after a quote too, so a comma counts only between two quotes.
bool spans_json_syntax(std::string_view pattern) {
  std::string tight(pattern);
  std::erase(tight, ' ');
  return std::ranges::any_of(std::initializer_list<std::string_view>{R"(":)", R"(",")", R"({")",
                                                                     R"("})", R"([")", R"("])"},
                             [&](std::string_view sign) { return contains(tight, sign); });
}

void add_clues(Decoding& decoding, const Spellings& spellings, occur::Options options) {
  if (!decoding.records || spellings.size() > Clues::most_patterns ||
      options.fold != occur::Fold::none)
    return;
  std::vector<std::string_view> all;
  std::ranges::copy(spellings.literals(), std::back_inserter(all));
  decoding.records->clues.emplace(all, options.ignore_case);
}

std::vector<std::string> risky_json_escapes(const Decoding& decoding, const PatternSet& patterns,
                                            const Forms& also, bool minds_neighbours) {
  if (decoding.raw || decoding.fasta) return {};
  // --also json sees through one more level of escapes. A deeper level doubles the backslash.
  if (decoding.records && also.contains(Form::json)) return {R"(\\)"};
  const auto has_pattern = [&](auto is_at_risk) {
    return std::ranges::any_of(patterns.all(), [&](std::string_view pattern) {
      return std::ranges::any_of(pattern, is_at_risk) && !spans_json_syntax(pattern);
    });
  };
  if (has_pattern([&](char byte) { return minds_neighbours || may_be_escaped(byte); }))
    return {"\\"};
  // Only a few writers escape these signs, such as Gson and .NET.
  std::vector<std::string> escapes;
  for (const char sign : {'\'', '+', '=', '`'}) {
    if (!contains(patterns.bytes(), sign) || !has_pattern([&](char byte) { return byte == sign; }))
      continue;
    escapes.push_back(fmt::format("\\u{:04x}", int{sign}));
    escapes.push_back(fmt::format("\\u{:04X}", int{sign}));
  }
  return escapes;
}

}  // namespace cli
