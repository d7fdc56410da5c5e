#include "patterns/json_patterns.hpp"

#include <algorithm>

namespace cli {
namespace {

bool may_be_escaped(char byte) {
  return byte < ' ' || byte > '~' ||
         std::string_view(R"("\/<>&)").find(byte) != std::string_view::npos;
}

/// Prose has a comma after a quote too, but no quote right after that.
bool spans_json_syntax(std::string_view pattern) {
  std::string tight(pattern);
  std::erase(tight, ' ');
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{R"(":)", R"(",")", R"({")", R"("})", R"([")",
                                              R"("])"},
      [&](std::string_view sign) { return tight.find(sign) != std::string::npos; });
}

}  // namespace

void add_clues(Decoding& decoding, const PatternSet& patterns, bool ignore_case) {
  if (!decoding.records || patterns.size() > Clues::most_patterns) return;
  std::vector<std::string_view> all;
  std::ranges::copy(patterns.all(), std::back_inserter(all));
  decoding.records->clues.emplace(all, ignore_case);
}

bool risks_json_escapes(const Decoding& decoding, const PatternSet& patterns,
                        bool minds_neighbours) {
  if (decoding.records || decoding.raw || decoding.fasta) return false;
  return std::ranges::any_of(patterns.all(), [&](std::string_view pattern) {
    return (minds_neighbours || std::ranges::any_of(pattern, may_be_escaped)) &&
           !spans_json_syntax(pattern);
  });
}

}  // namespace cli
