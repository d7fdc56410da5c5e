#include <gtest/gtest.h>

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

void check(const occur::Finder& finder, std::string_view text, const oracle::Matches& expected) {
  ASSERT_EQ(finder.find_all(text), expected);
  ASSERT_EQ(finder.count(text), expected.size());
  ASSERT_EQ(finder.find(text), expected.empty() ? std::nullopt : std::optional(expected.front()));
}

TEST(Finder, EverySmallInput) {
  const auto texts = inputs::all_strings(0, 9);
  for (const occur::Mode mode : inputs::modes) {
    for (const std::string& pattern : inputs::all_strings(1, 5)) {
      const occur::Finder finder(pattern, {.mode = mode});
      for (const std::string& text : texts) {
        ASSERT_NO_FATAL_FAILURE(check(finder, text, oracle::matches(text, {pattern}, {mode})));
      }
    }
  }
}

}  // namespace
