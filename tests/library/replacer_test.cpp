#include <gtest/gtest.h>

#include <map>

#include "compare.hpp"

namespace {

using occur::Replacer;

TEST(OnceReplacer, TakesPairsInAnyForm) {
  EXPECT_EQ(Replacer({{"a", "b"}}).replace("banana"), "bbnbnb");
  EXPECT_EQ(Replacer({{"cat", "dog"}, {"dog", "cat"}}).replace("cat dog"), "dog cat");
  EXPECT_EQ(Replacer({{"a", ""}, {"ab", "X"}}, {.ignore_case = true}).replace("AAB"), "X");
  EXPECT_EQ(Replacer({{"a", "1"}, {"ab", "2"}}, {occur::Mode::leftmost_first}).replace("ab"), "1b");
  EXPECT_EQ(Replacer(std::map<std::string, const char*>{{"a", "aa"}}).replace("aa"), "aaaa");
  EXPECT_EQ(Replacer(oracle::Pairs{}).replace("same"), "same");
  EXPECT_THROW(Replacer({{"", "x"}}), std::invalid_argument);
}

TEST(OnceReplacer, FlushHoldsBackOnlyWhatMayStillMatch) {
  occur::ReplaceStream stream = Replacer({{"abc", "X"}}).stream();
  std::string result;
  const auto keep = [&](std::string_view piece) { result += piece; };
  stream.feed("1abc2ab", keep);
  stream.flush(keep);
  EXPECT_EQ(result, "1X2");
  stream.finish(keep);
  EXPECT_EQ(result, "1X2ab");
}

/// The small text is repeated until feed() itself has to search, on both sides of every cut.
TEST(OnceReplacer, EveryChunkSplit) {
  for (const oracle::Pairs& pairs :
       {oracle::Pairs{{"aab", "b"}}, {{"a", ""}, {"aba", "ab"}, {"bb", "a"}}}) {
    const Replacer replacer(pairs);
    const std::size_t margin = replacer.finder().margin();
    occur::ReplaceStream stream = replacer.stream();
    for (const std::string& unit : inputs::all_strings(1, 6)) {
      const std::string text = inputs::repeat(unit, 6 * margin);
      const std::string expected = oracle::replaced(text, pairs, {});
      for (unsigned cuts = 0; cuts < 128; ++cuts) {
        std::string result;
        const auto keep = [&](std::string_view piece) { result += piece; };
        std::size_t fed = 0;
        for (const std::size_t size : inputs::sizes_between(cuts, 6, 3 * margin, text.size())) {
          stream.feed(text.substr(std::exchange(fed, fed + size), size), keep);
          if (cuts >= 64) stream.flush(keep);
        }
        // No new text is longer than its old one.
        ASSERT_GT(result.size() + 2 * margin, expected.size());
        stream.finish(keep);
        ASSERT_EQ(result, expected) << text << " cut by " << cuts;
      }
    }
  }
}

TEST(Replacer, RandomPairsAndChunks) {
  inputs::Guarded memory(60'000);
  for (unsigned seed = 0; seed < 150; ++seed) {
    inputs::Random random(seed);
    const std::string_view text = memory.place(random.text(random.size(60'000)));
    oracle::Pairs pairs(random.size(12));
    for (auto& pair : pairs)
      pair = {
          random.piece(text, random.size(40)),
          random.string(random.size(seed % 9 == 0 && text.size() < 999 ? 20'000 : 50) - 1, "XY")};
    const occur::Options options{random.pick(inputs::modes), random.one_in(3), random.one_in(4)};
    ASSERT_EQ(compare::replacer_fault(text, pairs, options, random), "") << "seed " << seed;
  }
}

}  // namespace
