#include <gtest/gtest.h>

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

/// The small text is repeated until feed() itself has to search, on both sides of every cut.
TEST(Stream, EveryChunkSplit) {
  for (const occur::Mode mode : inputs::modes) {
    for (const std::string& pattern : inputs::all_strings(1, 3)) {
      const occur::Finder finder(pattern, {.mode = mode});
      occur::Stream stream = finder.stream();
      for (const std::string& unit : inputs::all_strings(5, 5)) {
        const std::string text = inputs::repeat(unit, 6 * finder.margin());
        const auto expected = oracle::matches(text, {pattern}, {mode});
        for (unsigned cuts = 0; cuts < 64; ++cuts) {
          oracle::Matches found;
          const auto keep = [&](occur::Match match) { found.push_back(match); };
          std::size_t fed = 0;
          for (const std::size_t size :
               inputs::sizes_between(cuts, 5, 3 * finder.margin(), text.size())) {
            stream.feed(text.substr(std::exchange(fed, fed + size), size), keep);
            ASSERT_GT(stream.settled() + 2 * finder.margin(), fed);
            if (cuts >= 32) stream.flush(keep);
          }
          stream.finish(keep);
          ASSERT_EQ(found, expected) << pattern << " in " << text << " cut " << cuts;
        }
      }
    }
  }
}

TEST(Stream, FeedLagsByLessThanTwoMargins) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    inputs::Random random(seed);
    const std::string text = random.text(random.size(20'000));
    oracle::Patterns patterns(random.size(4));
    for (std::string& pattern : patterns) pattern = random.piece(text, random.size(40));
    const occur::Options options{random.pick(inputs::modes), random.one_in(3), random.one_in(3)};
    const oracle::Matches expected = oracle::matches(text, patterns, options);
    const auto finder = occur::Finder::any_of(patterns, options);
    occur::Stream stream = finder.stream();
    std::size_t reported = 0;
    for (std::size_t fed = 0; fed < text.size();) {
      const std::string chunk = text.substr(fed, random.size(5000));
      stream.feed(chunk, [&](occur::Match match) { ASSERT_EQ(match, expected.at(reported++)); });
      fed += chunk.size();
      if (reported == expected.size()) continue;
      ASSERT_GT(expected[reported].start + 2 * finder.margin(), fed) << seed;
      ASSERT_GE(expected[reported].start, stream.settled()) << seed;
    }
  }
}

TEST(OnceStream, ACallbackMayUseTheFinder) {
  const auto finder = occur::Finder::any_of({"ab", "b"});
  occur::Stream stream = finder.stream();
  std::uint64_t total = 0;
  const auto search_again = [&](occur::Match) { total += finder.count("abb"); };
  stream.feed(inputs::repeat("ab", 2000), search_again);
  stream.finish(search_again);
  EXPECT_EQ(total, 2000U * 3);
}

/// A match is certain if it, and all before it, are the same however the text goes on.
oracle::Matches certain_in(const std::string& text, const oracle::Patterns& patterns,
                           occur::Options options) {
  oracle::Matches certain = oracle::matches(text, patterns, options);
  for (const std::string& pattern : patterns) {
    for (std::size_t had = 0; had <= pattern.size(); ++had) {
      const oracle::Matches later = oracle::matches(text + pattern.substr(had), patterns, options);
      certain.erase(std::ranges::mismatch(certain, later).in1, certain.end());
    }
  }
  const oracle::Matches in_a_word = oracle::matches(text + 'c', patterns, options);
  certain.erase(std::ranges::mismatch(certain, in_a_word).in1, certain.end());
  return certain;
}

TEST(OnceStream, EachFlushReportsWhatIsCertain) {
  inputs::Random random(8);
  for (int round = 0; round < 3000; ++round) {
    const occur::Options options{.mode = random.pick(inputs::modes),
                                 .whole_words = random.one_in(2)};
    const std::string text = random.string(random.between(1, 24), "aaab ");
    oracle::Patterns patterns(random.between(1, 5));
    for (std::string& pattern : patterns) pattern = random.piece(text, random.size(9));
    occur::Stream stream = occur::Finder::any_of(patterns, options).stream();
    oracle::Matches found;
    const auto keep = [&](occur::Match match) { found.push_back(match); };
    for (std::string fed; fed.size() < text.size();) {
      const std::string chunk = text.substr(fed.size(), random.size(16));
      stream.feed(chunk, keep);
      stream.flush(keep);
      ASSERT_EQ(found, certain_in(fed += chunk, patterns, options)) << fed << ' ' << round;
    }
  }
}

TEST(OnceStream, OffsetsPastFourGibibytes) {
  const std::string pattern = inputs::Random(4).string(2000, "abcdefgh");
  const std::string filler(std::size_t{1} << 20, '.');
  occur::Stream stream = occur::Finder(pattern).stream();
  oracle::Matches found;
  const auto keep = [&](occur::Match match) { found.push_back(match); };
  for (int i = 0; i < 4100; ++i) stream.feed(filler, keep);
  stream.feed(pattern, keep);
  stream.finish(keep);
  const std::uint64_t start = std::uint64_t{4100} * filler.size();
  EXPECT_EQ(found, (oracle::Matches{{start, start + pattern.size(), 0}}));
}

TEST(OnceStream, StartsOverWhenTheCallbackThrows) {
  occur::Stream stream = occur::Finder("a").stream();
  const auto fail = [](occur::Match) { throw std::runtime_error("stop"); };
  EXPECT_THROW(stream.feed(std::string(100, 'a'), fail), std::runtime_error);
  oracle::Matches found;
  const auto keep = [&](occur::Match match) { found.push_back(match); };
  stream.feed("ba", keep);
  stream.finish(keep);
  EXPECT_EQ(found, (oracle::Matches{{1, 2, 0}}));
}

}  // namespace
