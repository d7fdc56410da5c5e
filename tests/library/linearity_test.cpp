// Linear time, shown by counting steps through the whole of each public call.
#include <gtest/gtest.h>

#include "inputs.hpp"
#include "oracle.hpp"
#include "steps.hpp"

namespace {

double steps_per_byte_of(std::string_view text, const auto& search) {
  const std::uint64_t before = occur::detail::steps_taken;
  search();
  return static_cast<double>(occur::detail::steps_taken - before) /
         static_cast<double>(text.size());
}

/// The steps per byte of the costliest way to search. The mode is leftmost, so that listing
/// occurrences adds no cost.
double steps_per_byte(std::string_view text, const oracle::Patterns& patterns,
                      bool ignore_case = false) {
  const auto finder = occur::Finder::any_of(patterns, {occur::Mode::leftmost_longest, ignore_case});
  const auto every = occur::Finder::any_of(patterns, {occur::Mode::all, ignore_case});
  const auto in_packets = [&] {
    occur::Stream stream = finder.stream();
    for (std::size_t at = 0; at < text.size(); at += 100)
      stream.feed(text.substr(at, 100), [](occur::Match) {});
    stream.finish([](occur::Match) {});
  };
  const double counting = steps_per_byte_of(text, [&] { std::ignore = every.count(text); });
  EXPECT_GT(counting, 0);
  return std::max({counting, steps_per_byte_of(text, [&] { std::ignore = finder.count(text); }),
                   steps_per_byte_of(text, [&] { std::ignore = every.find(text); }),
                   steps_per_byte_of(text, [&] { std::ignore = every.contains(text); }),
                   steps_per_byte_of(text, in_packets)});
}

constexpr std::size_t size = 600'000;

TEST(Linearity, OnePatternOnHostileTexts) {
  for (const std::size_t length : {12U, 17U, 100U, 1000U, 50'000U}) {
    const std::string run(length, 'a');
    const std::string broken = run.substr(1) + "b";
    const std::string half = run.substr(length / 2);
    const std::string noise = inputs::Random(6).string(size, "ab");
    const std::vector<std::pair<std::string, std::string>> cases{
        {std::string(size, 'a'), run},
        {std::string(size, 'a'), broken},
        {std::string(size, 'a'), "b" + run},
        {std::string(size, 'a'), std::string(half).append("b").append(half)},
        {inputs::repeat(broken, size), run},
        {inputs::repeat("ab", size), inputs::repeat("ab", length) + "bb"},
        {inputs::fibonacci(size), inputs::fibonacci(length)},
        {inputs::fibonacci(size), inputs::fibonacci(length) + "bb"},
        {inputs::thue_morse(size), inputs::thue_morse(length)},
        {noise, noise.substr(777, length)},
    };
    for (const auto& [text, pattern] : cases) {
      EXPECT_LT(steps_per_byte(text, {pattern}), 3.0) << length << ' ' << pattern.substr(0, 20);
      const occur::Finder finder(pattern);
      const auto searches = [&finder, text = std::string_view(text), pattern = pattern] {
        std::ignore = finder.count(text);
        std::ignore = occur::find(text, pattern);
        std::ignore = occur::rfind(text, pattern);
      };
      EXPECT_LT(steps_per_byte_of(text, searches), 3 * 1.0) << length;
    }
  }
}

TEST(Linearity, ARunOfFailuresIsOneStep) {
  const std::string pattern = inputs::repeat("ab", 50'000) + 'c';
  EXPECT_LT(steps_per_byte(inputs::repeat("ab", size), {pattern}), 0.2);
}

TEST(Linearity, ALongPatternJumpsOverBytesThatItLacks) {
  const std::string run(1000, 'a');
  const std::string text = inputs::repeat(run.substr(1) + 'b', size);
  EXPECT_LT(steps_per_byte_of(text, [&] { std::ignore = occur::Finder(run).count(text); }), 0.002);
}

/// Between quiet stretches, a hop meets a candidate that agrees far with a long key.
TEST(Linearity, HopsToCostlyCandidates) {
  for (const std::size_t length : {5000U, 200'000U}) {
    const std::string unit = std::string(4999, '.') + '@';
    const oracle::Patterns patterns{inputs::repeat(unit, length) + "!", "@@"};
    EXPECT_LT(steps_per_byte(inputs::repeat(unit, size), patterns), 6.0) << length;
  }
}

TEST(Linearity, HostileLists) {
  const std::string run(size, 'a');
  const std::string noise = inputs::Random(7).string(size, "ab");
  for (const std::size_t length : {30U, 1000U, 50'000U}) {
    const std::string stem(length, 'a');
    oracle::Patterns nested;
    oracle::Patterns shared_prefix;
    oracle::Patterns near_misses;
    for (std::size_t i = 1; i <= std::min<std::size_t>(1000, 100'000 / length); ++i) {
      nested.push_back(stem.substr(0, i));
      shared_prefix.push_back(stem + std::to_string(i));
      near_misses.push_back(noise.substr(i, length) + "c");
    }
    const std::vector<std::pair<std::string, oracle::Patterns>> cases{
        {run, {"a", stem + "b"}},
        {run, {"b" + stem, stem + "b"}},
        {run, nested},
        {run, shared_prefix},
        {inputs::repeat(noise.substr(0, length + 1000), size), near_misses},
    };
    for (const auto& [text, patterns] : cases) {
      EXPECT_LT(steps_per_byte(text, patterns, length == 30), 6.0)
          << length << ' ' << patterns.size();
    }
  }
}

TEST(Linearity, RowsWhereNearlyEveryCandidateCrossesAnEnd) {
  const std::string run(size, 'a');
  oracle::Patterns nested;
  while (nested.size() < 1000) nested.push_back(run.substr(0, nested.size() + 1));
  for (const oracle::Patterns& patterns :
       {nested, {run.substr(0, 50'000)}, {"a", run.substr(0, 50'000)}}) {
    for (const int length : {1, 7, 900}) {
      std::vector<std::int32_t> offsets;
      for (int at = 0; at <= std::ssize(run); at += length) offsets.push_back(at);
      const auto finder = occur::Finder::any_of(patterns);
      const occur::Rows rows(run, offsets);
      EXPECT_LT(steps_per_byte_of(run, [&] { std::ignore = finder.count_rows(rows); }), 10.0);
      EXPECT_LT(steps_per_byte_of(run, [&] { std::ignore = finder.contains_rows(rows); }), 10.0);
    }
  }
}

TEST(Linearity, AWalkPaysOnlyForWhatItPasses) {
  const std::string text = inputs::repeat("one word, then another. ", size);
  oracle::Patterns large{"e"};
  while (large.size() < 20'000) large.push_back(std::to_string(large.size()));
  for (const oracle::Patterns& patterns : {oracle::Patterns{"e"}, {"e", "word"}, large}) {
    const auto finder = occur::Finder::any_of(patterns);
    const auto walk = [&] {
      for (auto match = finder.find(text); match;)
        match = finder.find(text, static_cast<std::size_t>(match->end));
    };
    EXPECT_LT(steps_per_byte_of(text, walk), 4.0) << patterns.size();
  }
}

/// Expects that the steps per byte, which `steps_for(length)` returns, do not grow with the length.
void expect_no_growth(const auto& steps_for, std::size_t length, const std::string& name) {
  const double short_one = steps_for(length);
  EXPECT_GT(short_one, 0) << name;
  EXPECT_LT(steps_for(8 * length), 1.25 * short_one) << name;
}

struct Trial {
  std::string name;
  oracle::Patterns patterns;
  std::string text;
};

/// Texts that have a short pattern all over, and never more than the first bytes of the long one.
std::vector<Trial> walks(std::size_t length) {
  const std::string words = inputs::repeat("the other, the xxxxxx thé ", 2 * length);
  oracle::Patterns unfiltered{"the", inputs::repeat("other the, xé", length)};
  while (unfiltered.size() < 13'000) unfiltered.push_back(std::to_string(unfiltered.size()));
  return {
      {"a run", {"the", std::string(length, 'x')}, words},
      {"accents", {"the", inputs::repeat("é", length)}, words},
      {"no prefilter", unfiltered, words},
      {"near misses",
       {"the", std::string(length, 'x')},
       inputs::repeat(std::string(60, 'x') + " the ", 2 * length)},
  };
}

TEST(Linearity, AWalkDoesNotPayForALongPatternThatIsNotThere) {
  constexpr std::size_t length = 4000;
  for (std::size_t i = 0; i < walks(length).size(); ++i) {
    for (const occur::Options options :
         {occur::Options{}, {.whole_words = true}, {.ignore_case = true}}) {
      const auto steps_for = [&](std::size_t longest) {
        const Trial walk = walks(longest)[i];
        const auto finder = occur::Finder::any_of(walk.patterns, options);
        const std::string_view passed = std::string_view(walk.text).substr(0, 1000);
        EXPECT_TRUE(finder.contains(walk.text));
        return steps_per_byte_of(passed, [&] {
          for (std::size_t from = 0; from < passed.size();) {
            EXPECT_TRUE(finder.contains(std::string_view(walk.text).substr(from)));
            from = static_cast<std::size_t>(finder.find(walk.text, from).value().end);
          }
        });
      };
      expect_no_growth(steps_for, 2 * length, walks(length)[i].name);
    }
  }
}

TEST(OnceLinearity, AShortTextDoesNotPayForALongPattern) {
  const std::string text = inputs::repeat("the éé ", 140);
  const std::vector<std::int32_t> offsets{0, 5, 70, 71, 140};
  const auto steps_for = [&](std::size_t length) {
    const auto mask = occur::Replacer::masking({"the", inputs::repeat("é", length)}, "*",
                                               {.ignore_case = true, .whole_words = true});
    const occur::Finder& finder = mask.finder();
    return steps_per_byte_of(text, [&] {
      std::ignore = finder.find(text, 1);
      std::ignore = finder.find_all(text);
      std::ignore = *finder.matches(text).begin();
      std::ignore = finder.contains_rows({text, offsets});
      std::ignore = finder.find_rows({text, offsets});
      std::ignore = mask.replace(text);
    });
  };
  expect_no_growth(steps_for, 4000, "");
}

/// Texts whose end could nearly always grow into a long pattern.
std::vector<Trial> pauses(std::size_t length) {
  const auto repeat = [&](std::string_view unit, std::size_t times = 1) {
    return inputs::repeat(unit, times * length);
  };
  // The first pattern stays possible for a long time. The others share its start, and fail the word
  // test.
  oracle::Patterns nested{repeat("a").replace(0, 1, 1, 'c')};
  while (nested.size() < length / 40) nested.push_back(nested[0].substr(0, nested.size()));
  return {
      {"one pattern", {repeat("a") + "b"}, repeat("a", 4)},
      {"one word", {"the", repeat("x")}, repeat(repeat("x").substr(1) + " the ", 4)},
      {"short one first", {"a", repeat("a") + "b"}, repeat("a", 4)},
      {"long one first", {repeat("a") + "b", "a"}, repeat("a", 4)},
      {"matches within",
       {repeat("a ") + "b", " ", repeat(" a").substr(length / 2)},
       repeat("a ", 4)},
      {"accents", {repeat("é ", 3) + "b", "é"}, repeat("É ", 12)},
      {"nested", nested, repeat(nested[0].substr(0, length) + " ", 4)},
  };
}

/// Expects no growth in `steps_of(case, options)`, for each such text and in each mode.
void for_each_pause(const auto& steps_of) {
  constexpr std::size_t length = 200;
  for (std::size_t i = 0; i < pauses(length).size(); ++i) {
    for (const occur::Mode mode : inputs::modes) {
      for (const bool whole_words : {false, true}) {
        const auto steps_for = [&](std::size_t longest) {
          return steps_of(pauses(longest)[i], occur::Options{mode, true, whole_words});
        };
        expect_no_growth(steps_for, length,
                         pauses(length)[i].name + (whole_words ? ", whole words" : "") + ", mode " +
                             std::to_string(static_cast<int>(mode)));
      }
    }
  }
}

double steps_with_flushes(auto stream, std::string_view text, std::size_t chunk_size) {
  const auto drop = [](auto) {};
  return steps_per_byte_of(text, [&] {
    for (std::size_t at = 0; at < text.size(); at += chunk_size) {
      stream.feed(text.substr(at, chunk_size), drop);
      stream.flush(drop);
    }
  });
}

TEST(OnceLinearity, OneFlush) {
  for_each_pause([](const Trial& paused, occur::Options options) {
    const auto finder = occur::Finder::any_of(paused.patterns, options);
    occur::Searcher searcher(finder);
    const std::string_view text = std::string_view(paused.text).substr(0, finder.margin() - 8);
    return steps_per_byte_of(text, [&] {
      searcher.start({text, 0, occur::Ending::paused}, {});
      searcher.count();
    });
  });
}

TEST(OnceLinearity, AFlushAfterEveryByte) {
  for_each_pause([](const Trial& paused, occur::Options options) {
    return steps_with_flushes(occur::Finder::any_of(paused.patterns, options).stream(), paused.text,
                              1);
  });
}

TEST(OnceLinearity, AFlushAfterEveryFewBytesOfReplacingOrMasking) {
  for_each_pause([](const Trial& paused, occur::Options options) {
    oracle::Pairs pairs;
    for (const std::string& pattern : paused.patterns) pairs.emplace_back(pattern, "new");
    const occur::Replacer replacer = options.mode == occur::Mode::all
                                         ? occur::Replacer::masking(paused.patterns, "*", options)
                                         : occur::Replacer(pairs, options);
    return steps_with_flushes(replacer.stream(), paused.text, 3);
  });
}

/// Runs of one character, and the same between letters, where each run almost passes a bound.
TEST(OnceLinearity, Folds) {
  for (const std::string_view unit :
       {" ", "\u0301", "\u0323\u0489", "\u00ad", "\ufe0f", "ﷺ", "ß", "𝐚\u00ad"}) {
    for (const std::size_t run : {240U, 3000U, 120'000U}) {
      const std::string text =
          inputs::repeat('a' + inputs::repeat(unit, run / unit.size() * unit.size()), 120'000);
      for (const std::size_t length : {2U, 400U, 10'000U}) {
        const oracle::Patterns patterns{std::string(length, 'a') + "b",
                                        inputs::repeat("a ", length) + "b",
                                        std::string(length + 1, 's')};
        const bool whole_words = length == 2;  // Each flush may then look back across a gap.
        const occur::Options options{occur::Mode::leftmost_longest, false, whole_words,
                                     occur::Fold::all};
        const auto finder = occur::Finder::any_of(patterns, options);
        const double steps =
            std::max({steps_per_byte_of(text, [&] { std::ignore = finder.count(text); }),
                      steps_with_flushes(finder.stream(), text, 1),
                      steps_with_flushes(occur::Replacer::masking(patterns, "*", options).stream(),
                                         text, 3)});
        EXPECT_LT(steps, whole_words ? 160.0 : 25.0) << unit << ' ' << run << ' ' << length;
      }
    }
  }
}

TEST(OnceLinearity, ASearcherOnlyComparesWhatWasOpenAtTheLastPause) {
  const std::string text(20'000, 'a');
  occur::Searcher searcher(occur::Finder::any_of({"the", text + "b"}));
  const auto pause_at = [&](std::size_t end) {
    searcher.start({std::string_view(text).substr(0, end), 0, occur::Ending::paused}, {});
    EXPECT_EQ(searcher.count(), 0U);
  };
  pause_at(text.size() - 1);
  EXPECT_LT(steps_per_byte_of(text, [&] { pause_at(text.size()); }), 0.05);
}

TEST(OnceLinearity, SortingPatternsThatBeginAlike) {
  const auto steps_for = [](std::size_t count) {
    inputs::Random random(3);
    oracle::Patterns patterns(count, "https://example.org/");
    for (std::string& pattern : patterns) pattern += random.string(2, "ab");
    return steps_per_byte_of(std::string(patterns[0].size() * count, '.'),
                             [&] { std::ignore = occur::Finder::any_of(patterns); });
  };
  EXPECT_LT(steps_for(65'536), 1.25 * steps_for(1024));
}

TEST(OnceLinearity, CountingDoesNotPayPerOccurrence) {
  // Listing these 10^12 occurrences would take an hour.
  const oracle::Patterns patterns(1'000'000, "a");
  const occur::Finder finder = occur::Finder::any_of(patterns);
  const std::string text(1'000'000, 'a');
  EXPECT_EQ(finder.count(text), 1'000'000'000'000U);
  EXPECT_EQ(finder.count_each(text).back(), text.size());
}

}  // namespace
