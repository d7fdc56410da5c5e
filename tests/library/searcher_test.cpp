#include <gtest/gtest.h>

#include "compare.hpp"

namespace {

TEST(Searcher, EveryCuttingGivesTheMatchesOfTheWhole) {
  const oracle::Patterns patterns{"aab", "a", "aba", "b a"};
  inputs::Random random(1);
  for (int round = 0; round < 24; ++round) {
    const occur::Options options{random.pick(inputs::modes), false, round % 2 == 0};
    const auto finder = occur::Finder::any_of(patterns, options);
    // The cuts lie in the middle, where windows really lack the text's ends.
    const std::string text = random.string(4 * finder.margin(), "aab ");
    for (unsigned cuts = 0; cuts < 256; ++cuts) {
      const std::vector<std::size_t> sizes = inputs::sizes_between(cuts, 8, 10, text.size());
      std::size_t taken = 0;
      ASSERT_EQ(compare::in_windows(finder, text, [&] { return sizes[taken++]; }),
                oracle::matches(text, patterns, options))
          << text << " cut by " << cuts;
    }
  }
}

TEST(OnceSearcher, WindowsThatOverlapByTheRuleOwnEachStartOnce) {
  const occur::Cutting cutting(occur::Finder("abc"), 3);
  const std::string text(100, '.');
  const occur::Window first{std::string_view(text).substr(0, 50), 0, occur::Ending::more};
  const std::size_t offset = 50 - cutting.overlap();
  const occur::Window second{std::string_view(text).substr(offset), offset};
  EXPECT_EQ(cutting.starts_in(first), (occur::Range{0, 40}));
  EXPECT_EQ(cutting.starts_in(second), (occur::Range{40, 100}));
  EXPECT_EQ(cutting.bytes_for({0, 40}), (occur::Range{0, 50}));
  EXPECT_EQ(cutting.bytes_for({40, 100}).begin, offset);
}

TEST(OnceSearcher, AGuessIsRightUnlessMatchesChainThroughTheMargin) {
  occur::Searcher searcher(occur::Finder("aaa", {.mode = occur::Mode::leftmost_longest}));
  EXPECT_EQ(searcher.guess({".......aaa....", 100}, 108), occur::Cursor{110});
  const std::string run(30, 'a');
  EXPECT_EQ(searcher.guess({run}, 20), occur::Cursor{22});  // the truth is 21
}

TEST(OnceSearcher, APauseLeavesNothingBehindForAnotherText) {
  const std::vector<std::string> texts = inputs::all_strings(1, 4, "ab ");
  inputs::Random random(2);
  for (int round = 0; round < 200; ++round) {
    const oracle::Patterns patterns{random.pick(texts), random.pick(texts), random.pick(texts),
                                    random.string(1, "ab")};
    const auto finder =
        occur::Finder::any_of(patterns, {random.pick(inputs::modes), false, random.one_in(2)});
    occur::Searcher used(finder);
    for (int turn = 0; turn < 200; ++turn) {
      const std::string& text = random.pick(random.one_in(2) ? texts : patterns);
      const occur::Cursor from{random.between(0, text.size()) / 2};
      const auto result_of = [&](occur::Searcher& searcher) {
        searcher.start({text, 0, occur::Ending::paused}, from);
        const oracle::Matches found = compare::rest_of(searcher);
        return std::pair(found, searcher.cursor());
      };
      occur::Searcher fresh(finder);
      ASSERT_EQ(result_of(used), result_of(fresh)) << round << ' ' << turn;
    }
  }
}

TEST(OnceSearcher, RefusesWhatItCannotSearch) {
  occur::Searcher searcher(occur::Finder("a"));
  EXPECT_THROW(searcher.start({"aaa", 10}, {9}), std::invalid_argument);
  searcher.start({"aaa", 10}, {20});
  EXPECT_EQ(searcher.count(), 0U);
  EXPECT_EQ(searcher.cursor(), occur::Cursor{20});
  EXPECT_THROW(occur::Replacer({{"a", "b"}}).replace(searcher, {}), std::invalid_argument);
}

}  // namespace
