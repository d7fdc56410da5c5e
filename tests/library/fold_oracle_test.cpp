// Folds against the oracle that stands on ICU.
#include <gtest/gtest.h>

#include "compare.hpp"

namespace {

using occur::Fold;

std::string utf8_of(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

TEST(OnceFoldOracle, EveryCodePoint) {
  if (std::string_view(U_UNICODE_VERSION) != "15.0") GTEST_SKIP() << "ICU has another Unicode";
  for (unsigned bits = 1; bits <= static_cast<unsigned>(Fold::all); ++bits) {
    const occur::Options options{.whole_words = bits % 2 == 1, .fold = static_cast<Fold>(bits)};
    const occur::Finder finder("x", options);
    // Most of Unicode lies in large blocks that no fold changes. Those blocks need not be tested
    // under every mixture of folds.
    const bool is_mixture = std::popcount(bits) == 2 || std::popcount(bits) == 3;
    for (UChar32 first = 0; first < 0x110000; first += 256) {
      std::string text;
      for (UChar32 code = first; code < first + 256; ++code) {
        const bool is_bulk = fold_oracle::is_in(code, U_GC_CN_MASK | U_GC_CO_MASK) ||
                             (is_mixture && fold_oracle::has(code, UCHAR_UNIFIED_IDEOGRAPH));
        if (fold_oracle::is_in(code, U_GC_CS_MASK) ||
            (is_bulk && code % 251 != 0 && !fold_oracle::vanishes(code, Fold::forms)))
          continue;
        const std::string character = utf8_of(icu::UnicodeString(code));
        text.append("x").append(character).append("x.").append(character).append("\u0323.");
      }
      ASSERT_EQ(occur::folded(text, options), fold_oracle::Clusters(text, options.fold).folded())
          << "fold " << bits << ", from " << std::hex << first;
      ASSERT_EQ(finder.find_all(text), oracle::matches(text, {"x"}, options))
          << "fold " << bits << ", from " << std::hex << first;
    }
  }
}

struct FoldedSearch {
  FoldedSearch(inputs::Random& random, std::size_t size, bool is_sparse = false)
      : options{random.pick(inputs::modes), random.one_in(8), random.one_in(3),
                static_cast<Fold>(random.one_in(3) ? 15 : random.between(1, 15))} {
    oracle::Patterns pieces(random.between(2, 9));
    const oracle::Patterns& script = random.pick(inputs::scripts);
    for (std::string& piece : pieces)
      piece = random.pick(random.one_in(3) ? random.pick(inputs::scripts) : script);
    const auto phrase = [&](std::size_t count) {
      std::string bytes;
      while (count-- > 0) bytes += random.pick(pieces);
      return bytes;
    };
    patterns.resize(random.one_in(2) ? 1 : random.size(20));
    for (std::string& pattern : patterns) {
      pattern = phrase(random.size(5));
      if (occur::folded(pattern, options).empty()) pattern += 'a';
    }
    while (text.size() < size) {
      text += random.one_in(3) ? random.pick(patterns) : phrase(random.size(9));
      if (random.one_in(size < 1000 ? 50 : 8)) {
        const std::string& piece = random.pick(pieces);
        const std::size_t near_a_limit = (random.one_in(2) ? 250 : 4090) + random.size(80);
        if (size > near_a_limit)
          text += inputs::repeat(piece, near_a_limit / piece.size() * piece.size());
      }
      if (is_sparse && random.one_in(4)) text += random.string(random.size(9000), "xyz. ");
    }
  }

  [[nodiscard]] std::string fault(inputs::Random& random) const {
    std::vector<std::int32_t> offsets{0};
    for (const std::size_t widest = random.size(text.size()); offsets.back() < std::ssize(text);) {
      const auto end = static_cast<std::size_t>(offsets.back()) + random.between(0, widest);
      offsets.push_back(static_cast<std::int32_t>(std::min(end, text.size())));
    }
    return compare::finder_fault(text, patterns, options, random) +
           compare::rows_fault(occur::Finder::any_of(patterns, options), text, offsets, patterns,
                               options);
  }

  [[nodiscard]] std::string rewriting_fault(inputs::Random& random) const {
    oracle::Pairs pairs;
    for (const std::string& pattern : patterns) pairs.emplace_back(pattern, random.string(2, "XY"));
    return compare::replacer_fault(text, pairs, options, random) +
           compare::masking_fault(text, patterns, options, random);
  }

  occur::Options options;
  oracle::Patterns patterns;
  std::string text;
};

TEST(FoldOracle, ShortTextsInManyScripts) {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    inputs::Random random(seed);
    const FoldedSearch search(random, random.size(400));
    ASSERT_EQ(search.fault(random) + search.rewriting_fault(random), "") << "seed " << seed;
  }
}

TEST(OnceFoldOracle, LongRunsAndRareMatches) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    inputs::Random random(seed);
    const FoldedSearch search(random, 12'000 + random.size(30'000), seed % 3 > 0);
    ASSERT_EQ(seed % 4 > 0 ? search.fault(random) : search.rewriting_fault(random), "")
        << "seed " << seed;
  }
}

/// The filter of landmarks needs a long text, so each short one is put behind the same filler.
TEST(OnceFoldOracle, Landmarks) {
  const std::string filler(17'000, '\0');
  for (unsigned seed = 0; seed < 3000; ++seed) {
    inputs::Random random(seed);
    const FoldedSearch search(random, random.size(60));
    const std::size_t before = random.one_in(2) ? filler.size() : 5120 - random.size(70);
    oracle::Matches expected = oracle::matches(search.text, search.patterns, search.options);
    for (occur::Match& match : expected)
      match = {before + match.start, before + match.end, match.pattern};
    const std::string text = std::string(filler).insert(before, search.text);
    ASSERT_EQ(occur::Finder::any_of(search.patterns, search.options).find_all(text), expected)
        << "seed " << seed << ", fold " << static_cast<int>(search.options.fold) << ": "
        << testing::PrintToString(search.patterns) << " in " << testing::PrintToString(search.text);
  }
}

/// Each character that a fold changes, alone and before a mark, must be a landmark of its folded
/// form.
TEST(OnceFoldOracle, LandmarksOfEveryCharacter) {
  std::string text(17'000, '\0');
  for (const Fold fold : {Fold::letter_case, Fold::accents, Fold::letter_case | Fold::forms}) {
    for (UChar32 code = 0x80; code < 0x3400; ++code) {
      const std::string character = utf8_of(icu::UnicodeString(code));
      if (occur::folded(character, {.fold = fold}) == character) continue;
      for (const std::string& spelling : {'q' + character, character + "\u0323"}) {
        text.replace(text.size() - 8, 8, spelling + std::string(8 - spelling.size(), '\0'));
        const occur::Finder finder(occur::folded(spelling, {.fold = fold}), {.fold = fold});
        ASSERT_TRUE(finder.contains(text)) << static_cast<int>(fold) << ' ' << std::hex << code;
      }
    }
  }
}

TEST(OnceFoldOracle, EverySplitWithAFlush) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    inputs::Random random(seed);
    const FoldedSearch search(random, seed % 20 == 0 ? 9000 : random.size(30));
    const oracle::Matches expected = oracle::matches(search.text, search.patterns, search.options);
    const std::string_view text = search.text;
    occur::Stream stream = occur::Finder::any_of(search.patterns, search.options).stream();
    // The first chunk has each size in turn, and the rest comes byte by byte.
    for (std::size_t split = 0; split < text.size(); split += 1 + text.size() / 100 * 40) {
      oracle::Matches found;
      const auto keep = [&](occur::Match match) { found.push_back(match); };
      for (std::size_t at = 0, size = split; at < text.size(); at += std::exchange(size, 1)) {
        stream.feed(text.substr(at, size), keep);
        stream.flush(keep);
      }
      stream.finish(keep);
      ASSERT_EQ(found, expected) << "seed " << seed << ", split " << split;
    }
  }
}

TEST(OnceFoldOracle, CanonicallyEquivalentTextsGiveTheSameMatches) {
  UErrorCode error = U_ZERO_ERROR;
  const std::array forms{icu::Normalizer2::getNFCInstance(error),
                         icu::Normalizer2::getNFDInstance(error)};
  for (unsigned seed = 0; seed < 3000; ++seed) {
    inputs::Random random(seed);
    const FoldedSearch search(random, random.size(100));
    const auto in_form = [&](std::string_view text, std::size_t form) {
      return utf8_of(forms.at(form)->normalize(icu::UnicodeString::fromUTF8(text), error));
    };
    const auto matches_in = [&](std::size_t form) {
      oracle::Patterns patterns;
      for (const std::string& pattern : search.patterns)
        patterns.push_back(in_form(pattern, 1 - form));
      const std::string text = in_form(search.text, form);
      std::vector<std::pair<std::string, std::size_t>> found;
      for (const occur::Match& match :
           occur::Finder::any_of(patterns, search.options).matches(text))
        found.emplace_back(in_form(text.substr(match.start, match.end - match.start), 0),
                           match.pattern);
      return found;
    };
    ASSERT_EQ(matches_in(0), matches_in(1)) << "seed " << seed;
  }
}

}  // namespace
