#include <gtest/gtest.h>

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

TEST(Stream, EveryChunkSplit) {
  for (const occur::Mode mode : inputs::modes) {
    for (const std::string& pattern : inputs::all_strings(1, 3)) {
      occur::Stream stream = occur::Finder(pattern, {.mode = mode}).stream();
      for (const std::string& text : inputs::all_strings(6, 6)) {
        const auto expected = oracle::matches(text, {pattern}, {mode});
        for (unsigned cuts = 0; cuts < 32; ++cuts) {
          oracle::Matches found;
          const auto keep = [&](occur::Match match) { found.push_back(match); };
          for (std::size_t i = 0; i < text.size(); ++i) {
            stream.feed(text.substr(i, 1), keep);
            if ((cuts >> i & 1) != 0) stream.flush(keep);
          }
          stream.finish(keep);
          ASSERT_EQ(found, expected) << pattern << " in " << text << " cut " << cuts;
        }
      }
    }
  }
}

/// A match is certain if it, and all before it, are the same however the text goes on.
TEST(OnceStream, FlushReportsWhatIsCertain) {
  const auto endings = inputs::all_strings(0, 4, "ab ");
  inputs::Random random(8);
  for (int round = 0; round < 1500; ++round) {
    const occur::Options options{.mode = random.pick(inputs::modes),
                                 .whole_words = random.one_in(2)};
    const oracle::Patterns patterns{random.string(random.between(1, 3), "ab"),
                                    random.string(random.between(1, 3), "ab")};
    const std::string text = random.string(random.between(1, 6), "aab ");
    oracle::Matches certain = oracle::matches(text, patterns, options);
    for (const std::string& ending : endings) {
      certain.erase(
          std::ranges::mismatch(certain, oracle::matches(text + ending, patterns, options)).in1,
          certain.end());
    }
    occur::Stream stream = occur::Finder::any_of(patterns, options).stream();
    oracle::Matches found;
    const auto keep = [&](occur::Match match) { found.push_back(match); };
    stream.feed(text, keep);
    stream.flush(keep);
    ASSERT_EQ(found, certain) << patterns[0] << ',' << patterns[1] << " in " << text << ' '
                              << round;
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
  const std::uint64_t start = 4100 * filler.size();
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
