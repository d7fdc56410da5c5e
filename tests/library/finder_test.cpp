#include <gtest/gtest.h>

#include "compare.hpp"

namespace {

using compare::finder_fault;
using enum occur::Mode;

occur::Options any_options(inputs::Random& random) {
  return {random.pick(inputs::modes), random.one_in(3), random.one_in(4)};
}

struct Case {
  oracle::Patterns patterns;
  std::string text;
  occur::Options options;
  oracle::Matches expected;
};

TEST(Finder, TableOfCases) {
  const occur::Options caseless{.ignore_case = true};
  const occur::Options words{.whole_words = true};
  const std::vector<Case> cases{
      {{"TAT"}, "TATATAT", {}, {{0, 3, 0}, {2, 5, 0}, {4, 7, 0}}},
      {{"hers", "he", "she", "he"}, "shers", {}, {{0, 3, 2}, {1, 3, 1}, {1, 3, 3}, {1, 5, 0}}},
      {{"net", "network"}, "network", {leftmost_longest}, {{0, 7, 1}}},
      {{"net", "network"}, "network", {leftmost_first}, {{0, 3, 0}}},
      {{"on", "tonic"}, "tone", {leftmost_longest}, {{1, 3, 0}}},
      {{"wxyz", "xy"}, "wxy", {leftmost_first}, {{1, 3, 1}}},
      {{"σ"}, "ςσΣ", caseless, {{0, 2, 0}, {2, 4, 0}, {4, 6, 0}}},
      {{"ß", "k"}, "ssẞ\u212aK", caseless, {{8, 9, 1}}},
      {{"i"}, "İıI", caseless, {{4, 5, 0}}},
      {{"@["}, "`{", caseless, {}},
      {{"р", "\xd0", "\x80"}, "Р", caseless, {{0, 1, 1}, {0, 2, 0}}},
      {{"cat"}, "concat cat cat_ écat cat\u0301 cat\xff", words, {{7, 10, 0}, {28, 31, 0}}},
      {{"red car", "red"}, "red carpet", {leftmost_longest, false, true}, {{0, 3, 1}}},
      {{}, "text", {}, {}},
  };
  inputs::Random random(1);
  for (const auto& [patterns, text, options, expected] : cases) {
    EXPECT_EQ(occur::Finder::any_of(patterns, options).find_all(text), expected) << text;
    // Patterns that never match steer the choice of engine and of filter.
    for (const auto& [count, length] :
         {std::pair{0U, 0U}, {5U, 5U}, {100U, 4U}, {100U, 9U}, {100U, 30U}, {30'000U, 5U}}) {
      oracle::Patterns more = patterns;
      for (std::size_t i = 0; i < count; ++i) more.push_back(random.string(length, "0123456789"));
      EXPECT_EQ(finder_fault(text, more, options, random), "") << text << ' ' << count;
    }
  }
}

TEST(Finder, EverySmallInput) {
  const auto texts = inputs::all_strings(0, 9);
  for (const occur::Mode mode : inputs::modes) {
    for (const std::string& pattern : inputs::all_strings(1, 5)) {
      const occur::Finder finder(pattern, {mode});
      for (const std::string& text : texts) {
        const oracle::Matches expected = oracle::matches(text, {pattern}, {mode});
        ASSERT_EQ(finder.find_all(text), expected) << text;
        ASSERT_EQ(finder.count(text), expected.size()) << text;
      }
    }
    for (const std::string& first : inputs::all_strings(1, 3)) {
      for (const std::string& second : inputs::all_strings(1, 3)) {
        const auto finder = occur::Finder::any_of({first, second}, {mode});
        for (const std::string& text : std::span(texts).first(127)) {
          const oracle::Matches expected = oracle::matches(text, {first, second}, {mode});
          ASSERT_EQ(finder.find_all(text), expected) << text;
          ASSERT_EQ(finder.count(text), expected.size()) << text;
        }
      }
    }
  }
}

TEST(Finder, RandomInputs) {
  constexpr std::size_t longest_text = 150'000;
  inputs::Guarded memory(longest_text);
  for (unsigned seed = 0; seed < 500; ++seed) {
    inputs::Random random(seed);
    const std::size_t count = random.size(400);
    const std::string text = random.text(random.size(std::min(longest_text, 1'000'000 / count)));
    const std::size_t shortest = random.size(40);
    const std::size_t spread = random.size(300);
    oracle::Patterns patterns;
    while (patterns.size() < count) {
      patterns.push_back(random.piece(
          text, random.one_in(count + 3) ? random.size(5) : shortest + random.size(spread) - 1));
    }
    ASSERT_EQ(
        finder_fault(memory.place(text, seed % 2 == 0), patterns, any_options(random), random), "")
        << seed;
  }
}

/// The samples lie on a grid of addresses, and the last one may be past the window's end.
TEST(Finder, ALongPatternAtEveryPlaceInAndAroundAWindow) {
  constexpr std::size_t size = 1500;
  inputs::Guarded memory(size);
  inputs::Random random(3);
  for (const std::size_t length : {143U, 207U, 300U, 600U}) {
    const std::string pattern = random.string(length, "abcdefgh");
    occur::Searcher searcher{occur::Finder(pattern)};
    for (std::size_t at = 0; at + length <= size; ++at) {
      const std::string_view text =
          memory.place(std::string(size, '.').replace(at, length, pattern), at % 2 == 0);
      for (const std::size_t cut : {at, at + 1, random.between(0, size)}) {
        searcher.start({text}, {}, cut);
        ASSERT_EQ(searcher.count(), at < cut ? 1U : 0U) << length << ' ' << at << ' ' << cut;
        searcher.start({text}, {cut});
        ASSERT_EQ(searcher.count(), at < cut ? 0U : 1U) << length << ' ' << at << ' ' << cut;
      }
    }
  }
}

/// The kernels treat a text's last bytes apart, and must not read past them.
TEST(Finder, AMatchNearEitherEndOfEverySize) {
  inputs::Guarded memory(4096);
  const std::string late = std::string(63, 'e') + '@';
  for (const oracle::Patterns& patterns : {oracle::Patterns{"Q"},
                                           {"QeeZ"},
                                           {"nation"},
                                           {"@", "Q"},
                                           {"e@", "@ee", late},
                                           {"to", "station", "rat", "x", "sea"}}) {
    const auto finder = occur::Finder::any_of(patterns, {leftmost_longest});
    for (std::size_t size = 64; size < 470; ++size) {
      for (const std::string& pattern : patterns) {
        const std::size_t last = size - pattern.size();
        for (const std::size_t at :
             {std::size_t{0}, last / 2, last - size % 3 % (last + 1), last}) {
          const std::string_view text = memory.place(
              std::string(size, '.').replace(at, pattern.size(), pattern), size % 5 != 0);
          ASSERT_EQ(finder.find(text).value().start, at) << pattern << ' ' << size;
          ASSERT_EQ(finder.count(text), 1U) << pattern << ' ' << size << ' ' << at;
        }
      }
    }
  }
}

/// A scan for rare bytes goes in legs, and a key may begin in one and have its rare byte in the
/// next.
TEST(Finder, RareBytesAtEveryDistance) {
  const oracle::Patterns patterns{std::string(40, 'e') + "@", "@x"};
  const auto finder = occur::Finder::any_of(patterns);
  occur::Searcher searcher(finder);
  for (std::size_t gap = 0; gap < 2400; ++gap) {
    std::string text(642 + gap, '.');
    text[300] = '@';
    patterns[0].copy(&text[301 + gap], patterns[0].size());
    const occur::Match match{301 + gap, 342 + gap, 0};
    ASSERT_EQ(finder.find(text), match);
    for (const std::uint64_t to : {match.start, match.start + 1, std::uint64_t{text.size()}}) {
      searcher = occur::Searcher(finder);
      searcher.start({text}, {}, to);
      ASSERT_EQ(searcher.count(), match.start < to ? 1U : 0U) << gap << ' ' << to;
    }
  }
}

TEST(Finder, JumpsPassNoMatch) {
  inputs::Random random(5);
  for (const std::size_t length : {32U, 33U, 100U}) {
    const std::string pattern = random.string(length, "ab");
    std::string text;
    while (text.size() < 30'000) {
      text.append(random.between(0, 3 * length), '.');
      text += random.one_in(2) ? pattern : pattern.substr(random.between(0, length));
      if (random.one_in(4)) text.back() = static_cast<char>(std::toupper(text.back()));
    }
    for (const bool ignore_case : {false, true})
      EXPECT_EQ(finder_fault(text, {pattern}, {all, ignore_case}, random), "") << length;
  }
}

TEST(OnceFinder, AListKeepsLittleSpareRoom) {
  const std::string text = std::string(5000, 'a') + std::string(1'000'000, 'b');
  const oracle::Matches matches = occur::Finder("a").find_all(text);
  EXPECT_EQ(matches.size(), 5000U);
  EXPECT_LE(matches.capacity(), 4 * matches.size());
}

/// The text is long enough that the search drops the probes it has learned, and learns others.
TEST(Finder, ATextThatChangesItsCharacter) {
  inputs::Random random(4);
  std::string text;
  for (const std::string_view alphabet : {"abcdefgh", "wxyz", "abc", "abcdxyz"})
    text += random.string(800'000, alphabet);
  for (const std::string pattern : {"ab", "cab", "abca"})
    EXPECT_EQ(finder_fault(text, {pattern}, {}, random), "") << pattern;
}

TEST(Finder, RandomUnicode) {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    inputs::Random random(seed);
    oracle::Patterns alphabet{" ", "k", "K", random.pick(oracle::non_letters),
                              random.one_in(2) ? "\xff" : "_"};
    for (std::size_t rows = random.size(5); rows > 0; --rows) {
      for (const std::string& letter : random.pick(oracle::letters)) alphabet.push_back(letter);
    }
    std::string text;
    for (std::size_t size = random.size(1500); size > 0; --size) text += random.pick(alphabet);
    oracle::Patterns patterns;
    for (std::size_t count = random.size(12); count > 0; --count) {
      // Some patterns are cut inside characters.
      patterns.push_back(
          seed % 3 == 0 ? text.substr(random.between(0, text.size() - 1), random.size(12))
                        : random.pick(alphabet) + (random.one_in(2) ? random.pick(alphabet) : ""));
    }
    const occur::Options options{random.pick(inputs::modes), !random.one_in(4), random.one_in(3)};
    ASSERT_EQ(finder_fault(text, patterns, options, random), "") << seed;
  }
}

TEST(OnceFinder, AWalkBesideAVeryLongPattern) {
  const oracle::Patterns pieces{"a", "a", "b", " ", "é", "É", "ab "};
  for (unsigned seed = 0; seed < 40; ++seed) {
    inputs::Random random(seed);
    const auto some = [&](std::size_t size) {
      std::string text;
      while (text.size() < size) text += random.pick(pieces);
      return text;
    };
    const std::string start = some(random.size(40));
    const oracle::Patterns patterns{some(random.size(6)), start + some(4000), start,
                                    some(random.size(6))};
    const std::string text = some(200) + start + some(50) + patterns[1] + some(200);
    const occur::Options options{random.pick(inputs::modes), random.one_in(2), random.one_in(2)};
    const auto finder = occur::Finder::any_of(patterns, options);
    oracle::Matches expected = oracle::matches(text, patterns, options);
    const bool is_all = options.mode == occur::Mode::all;
    if (is_all) {
      const auto same_start = std::ranges::unique(expected, {}, &occur::Match::start);
      expected.erase(same_start.begin(), same_start.end());
    }
    oracle::Matches found;
    for (auto match = finder.find(text); match;) {
      found.push_back(*match);
      match = finder.find(text, static_cast<std::size_t>(is_all ? match->start + 1 : match->end));
    }
    ASSERT_EQ(found, expected) << "seed " << seed;
  }
}

/// Patterns are sorted seven bytes at a time, and a NUL must not pass for a pattern's end.
TEST(OnceFinder, ManyPatternsThatBeginAlike) {
  using namespace std::string_view_literals;
  for (unsigned seed = 0; seed < 40; ++seed) {
    inputs::Random random(seed);
    const std::string stem(seed / 2, seed % 2 == 0 ? '\0' : 'a');
    oracle::Patterns patterns(400);
    for (std::string& pattern : patterns)
      pattern = stem + random.string(random.size(9), "\0\0a\xff"sv);
    std::string text;
    while (text.size() < 600) text += random.pick(patterns);
    const occur::Options options{random.pick(inputs::modes)};
    ASSERT_EQ(occur::Finder::any_of(patterns, options).find_all(text),
              oracle::matches(text, patterns, options))
        << "seed " << seed;
  }
}

/// Enough patterns that most nodes of the automaton have no row.
TEST(OnceFinder, ALargeAutomaton) {
  inputs::Random random(9);
  const std::string text = random.text(200'000);
  oracle::Patterns patterns{"a"};
  for (int byte = 0; byte < 256; ++byte) patterns.emplace_back(2, static_cast<char>(byte));
  while (patterns.size() < 25'000) patterns.push_back(random.piece(text, random.between(4, 30)));
  std::map<std::string_view, std::uint64_t> counts;
  for (const std::string& pattern : patterns) counts[pattern] = 0;
  for (std::size_t start = 0; start < text.size(); ++start) {
    for (std::size_t size = 1; size <= std::min<std::size_t>(30, text.size() - start); ++size) {
      const std::string_view piece = std::string_view(text).substr(start, size);
      const auto known = counts.lower_bound(piece);
      if (known == counts.end() || !known->first.starts_with(piece)) break;
      if (known->first == piece) ++known->second;
    }
  }
  const auto found = occur::Finder::any_of(patterns).count_each(text);
  for (std::size_t i = 0; i < patterns.size(); ++i) ASSERT_EQ(found[i], counts[patterns[i]]) << i;
}

}  // namespace
