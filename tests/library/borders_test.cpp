#include <gtest/gtest.h>

#include <cctype>
#include <forward_list>
#include <occur/borders.hpp>

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

using Lengths = std::vector<std::size_t>;

static_assert(occur::prefix_function("ababaca") == Lengths{0, 0, 1, 2, 3, 0, 1});
static_assert(occur::borders("ababab") == Lengths{4, 2});
static_assert(occur::period("ababab") == 2);
static_assert(occur::overlap("xyzab", "abc") == 2);
static_assert(occur::period(U"яня") == 2);

Lengths naive_borders(std::string_view text) {
  Lengths lengths;
  for (std::size_t shift = 1; shift < text.size(); ++shift) {
    if (text.starts_with(text.substr(shift))) lengths.push_back(text.size() - shift);
  }
  return lengths;
}

TEST(OnceBorders, AgreeWithTheDefinition) {
  for (const std::string& text : inputs::all_strings(1, 8, "abc")) {
    const Lengths expected = naive_borders(text);
    const std::size_t longest = expected.empty() ? 0 : expected.front();
    ASSERT_EQ(occur::borders(text), expected) << text;
    ASSERT_EQ(occur::prefix_function(text).back(), longest) << text;
    ASSERT_EQ(occur::period(text), text.size() - longest) << text;
  }
}

TEST(OnceBorders, TableRisesByAtMostOne) {
  for (const std::string& text : inputs::all_strings(12, 12)) {
    const Lengths table = occur::prefix_function(text);
    for (std::size_t i = 1; i < table.size(); ++i) ASSERT_LE(table[i], table[i - 1] + 1) << text;
  }
}

TEST(OnceBorders, OverlapIsTheLongestSuffixThatStartsTheOther) {
  const auto strings = inputs::all_strings(0, 6);
  for (const std::string& left : strings) {
    for (const std::string& right : strings) {
      std::size_t expected = std::min(left.size(), right.size());
      while (!left.ends_with(right.substr(0, expected))) --expected;
      ASSERT_EQ(occur::overlap(left, right), expected) << left << ' ' << right;
    }
  }
}

TEST(OnceBorders, TakeAnySequence) {
  struct OnlyEquality {
    int value;
    bool operator==(const OnlyEquality&) const = default;
  };
  const int numbers[] = {0, 7, 0};
  const char* const c_string = "abab";
  EXPECT_EQ(occur::prefix_function(numbers), (Lengths{0, 0, 1}));
  EXPECT_EQ(occur::period(c_string), 2U);
  EXPECT_EQ(occur::period(std::vector<OnlyEquality>{{1}, {2}, {1}}), 2U);
  EXPECT_EQ(occur::period(std::vector<bool>{true, false, true}), 2U);
  EXPECT_EQ(occur::period(""), 0U);
  EXPECT_TRUE(occur::borders("").empty());
}

TEST(OnceKmpSearcher, AgreesWithTheStandardOnForwardLists) {
  for (const std::string& text : inputs::all_strings(0, 8)) {
    const std::forward_list<char> list(text.begin(), text.end());
    for (const std::string& pattern : inputs::all_strings(0, 4)) {
      const std::forward_list<char> wanted(pattern.begin(), pattern.end());
      const occur::KmpSearcher searcher(wanted.begin(), wanted.end());
      const std::default_searcher standard(wanted.begin(), wanted.end());
      ASSERT_TRUE(searcher(list.begin(), list.end()) == standard(list.begin(), list.end()));
      if (pattern.empty()) continue;
      ASSERT_EQ(searcher.find_all(list.begin(), list.end()), oracle::starts(text, pattern));
    }
  }
}

TEST(OnceKmpSearcher, TakesAPredicate) {
  const std::string text = "xAbaBAc";
  const std::string pattern = "abac";
  const occur::KmpSearcher searcher(pattern.begin(), pattern.end(), [](char a, char b) {
    return std::tolower(a) == std::tolower(b);
  });
  EXPECT_EQ(std::search(text.begin(), text.end(), searcher) - text.begin(), 3);
}

TEST(OnceKmpSearcher, ComparesAtMostTwicePerElement) {
  const std::string text = inputs::repeat(std::string(99, 'a') + "b", 10'000);
  const std::string pattern(100, 'a');
  std::size_t comparisons = 0;
  const auto found = occur::KmpSearcher(pattern.begin(), pattern.end())
                         .find_all(text.begin(), text.end(), [&](auto) { ++comparisons; });
  EXPECT_TRUE(found.empty());
  EXPECT_GT(comparisons, text.size());
  EXPECT_LE(comparisons, 2 * text.size());
}

}  // namespace
