// Folds, by known answers. These run on every system; fold_oracle_test.cpp needs ICU.
#include <gtest/gtest.h>

#include "compare.hpp"

namespace {

using occur::Fold;
using Texts = std::vector<std::string>;

Texts found(std::string_view pattern, std::string_view text, Fold fold, bool whole_words = false) {
  Texts texts;
  for (const occur::Match& match :
       occur::Finder(pattern, {.whole_words = whole_words, .fold = fold}).matches(text)) {
    texts.emplace_back(text.substr(static_cast<std::size_t>(match.start),
                                   static_cast<std::size_t>(match.end - match.start)));
  }
  return texts;
}

TEST(OnceFold, WhatIsEqual) {
  struct Pair {
    Fold fold;
    std::string one;
    std::string other;
  };
  const std::vector<Pair> equal{
      {Fold::space, "é", "e\u0301"},
      {Fold::space, "한", "\u1112\u1161\u11ab"},
      {Fold::space, "ệ", "e\u0302\u0323"},
      {Fold::space, "❤", "❤\ufe0f"},
      {Fold::space, "a b", "a\r\n\t\u00a0\u3000b"},
      {Fold::letter_case, "Straße", "STRASSE"},
      {Fold::letter_case, "ᾳ\u0323", "Α\u0323Ι"},
      {Fold::letter_case, "ΟΔΟΣ", "οδος"},
      {Fold::letter_case, "\u212a", "k"},
      {Fold::accents, "Łódź", "Lodz"},
      {Fold::accents, "ёж", "еж"},
      {Fold::accents, "שָׁלוֹם", "שלום"},
      {Fold::accents, "كَتَبَ", "كتب"},
      {Fold::accents | Fold::letter_case, "İSTANBUL", "ıstanbul"},
      {Fold::accents | Fold::letter_case, "τῷ", "ΤΩ"},
      {Fold::forms, "ＩＢＭ", "IBM"},
      {Fold::forms, "ﬁ\u00adnal", "final"},
      {Fold::forms, "“O’Brien” – x", "\"O'Brien\" - x"},
      {Fold::forms, "ｶﾞ", "ガ"},
  };
  for (const auto& [fold, one, other] : equal) {
    EXPECT_EQ(found(one, "<" + other + ">", fold), Texts{other});
    EXPECT_EQ(found(other, "<" + one + ">", fold), Texts{one});
    // A long text is filtered by landmarks.
    EXPECT_EQ(found(one, std::string(20'000, '<') + other, fold), Texts{other});
    EXPECT_EQ(found(other, std::string(20'000, '<') + one, fold), Texts{one});
    EXPECT_EQ(occur::folded(one, {.fold = fold}), occur::folded(other, {.fold = fold}));
  }
}

TEST(OnceFold, WhatIsNot) {
  const std::vector<std::pair<std::string, std::string>> absent{{"s", "ß"},
                                                                {"f", "ﬁ"},
                                                                {"か", "が"},
                                                                {"=", "≠"},
                                                                {"и", "й"},
                                                                {"하", "한"},
                                                                {"क", "कि"},
                                                                {"ae", "ä"},
                                                                {"ab", "a b"},
                                                                {"ا", "أ"},
                                                                {"a", "а"},
                                                                {"\xb0", "а"},
                                                                {"а", "\xd0\u00ad\xb0"},
                                                                {"e", "\xe9"}};
  for (const auto& [pattern, text] : absent) EXPECT_EQ(found(pattern, text, Fold::all), Texts{});
  EXPECT_EQ(found("cafe", "café cafe\u0301", Fold::letter_case), Texts{});
  EXPECT_EQ(found("jose", "JOSE", Fold::accents), Texts{});
}

TEST(OnceFold, AMatchEndsWithNothingThatIsPassedOver) {
  EXPECT_EQ(found("ab", "\u00ada\u00adb\u00ad", Fold::forms), Texts{"a\u00adb"});
  EXPECT_EQ(found("좋아", "좋아ㅠㅠ", Fold::forms), Texts{"좋아"});
}

TEST(OnceFold, Words) {
  EXPECT_EQ(found("acme", "Acme™ acmes ACME\u00ads", Fold::all, true), Texts{"Acme"});
  EXPECT_EQ(found("acme", "x\u200bacme\u200bx", Fold::all, true), Texts{"acme"});
  EXPECT_EQ(found("iphone", "我买了iPhone手机", Fold::letter_case, true), Texts{"iPhone"});
  EXPECT_EQ(found("手机", "iPhone手机x", Fold::letter_case, true), Texts{"手机"});
  EXPECT_EQ(found("x", "≠x =\u0338x éx e\u0301x", Fold::letter_case, true), (Texts{"x", "x"}));
}

TEST(OnceFold, TheBoundOnAMatch) {
  const auto with_gap = [](std::size_t size) { return "a" + std::string(size, ' ') + "b"; };
  EXPECT_EQ(found("a b", with_gap(4106), Fold::space).size(), 1U);
  EXPECT_EQ(found("a b", with_gap(4107), Fold::space).size(), 0U);
  EXPECT_EQ(found(with_gap(9000), with_gap(9000), Fold::space).size(), 1U);
  EXPECT_EQ(occur::Finder("a b", {.fold = Fold::space}).margin(), 4 * 3 + 4360U);
}

TEST(OnceFold, Arguments) {
  EXPECT_EQ(occur::Finder("josé", {.ignore_case = true, .fold = Fold::accents}).count("JOSE"), 1U);
  EXPECT_THROW(occur::Finder("\u00ad", {.fold = Fold::forms}), std::invalid_argument);
  EXPECT_THROW(occur::Finder("a", {.fold = Fold{16}}), std::invalid_argument);
  EXPECT_EQ(occur::Finder::any_of(Texts{}, {.fold = Fold::all}).count(std::string(20'000, 'a')),
            0U);
  EXPECT_EQ(occur::fold_named("case, accents"), Fold::letter_case | Fold::accents);
  EXPECT_EQ(occur::fold_named("forms,space,all"), Fold::all);
  for (const char* const names : {"", "accent", "case,"})
    EXPECT_THROW(std::ignore = occur::fold_named(names), std::invalid_argument);
  EXPECT_EQ(occur::folded("É", {.fold = Fold::none}), "É");
}

TEST(OnceFold, AFlushReportsAllButWhatTheLastClusterMayChange) {
  const occur::Options options{occur::Mode::leftmost_longest, false, true, Fold::all};
  occur::Stream stream = occur::Finder::any_of({"err", "error"}, options).stream();
  oracle::Matches matches;
  const auto after = [&](std::string_view chunk) {
    const auto keep = [&](occur::Match match) { matches.push_back(match); };
    stream.feed(chunk, keep);
    stream.flush(keep);
    return matches;
  };
  EXPECT_EQ(after("ERR"), oracle::Matches{});
  EXPECT_EQ(after("\u0301"), oracle::Matches{});
  EXPECT_EQ(after("\n"), (oracle::Matches{{0, 5, 0}}));
  EXPECT_EQ(stream.settled(), 6U);
}

/// The vector code, with each kind of cluster at each place of a vector.
TEST(Fold, TextsOfKnownClusters) {
  const std::vector<std::pair<std::string, std::string>> clusters{
      {"A", "a"},         {"Z", "z"},           {"@", "@"},
      {"[", "["},         {"\b", "\b"},         {"\x0e", "\x0e"},
      {"x\t", "x "},      {"x\r\n", "x "},      {"x \v\f ", "x "},
      {"x \u00a0", "x "}, {"É", "e"},           {"e\u0301", "e"},
      {"ß", "ss"},        {"Я", "я"},           {"漢", "漢"},
      {"q\u00ad", "q"},   {"\x89", "\xff\x89"}, {"x" + std::string(70, ' '), "x "}};
  inputs::Guarded memory(100'000);
  for (unsigned seed = 0; seed < 300; ++seed) {
    inputs::Random random(seed);
    std::string text;
    std::string folded;
    oracle::Matches expected;
    for (std::size_t count = random.size(500); count > 0; --count) {
      const auto& [original, result] = clusters[random.size(clusters.size()) - 1];
      if (result == "e") expected.push_back({text.size(), text.size() + original.size(), 0});
      text += original;
      folded += result;
    }
    ASSERT_EQ(occur::folded(memory.place(text), {.fold = Fold::all}), folded) << seed;
    ASSERT_EQ(occur::Finder("e", {.fold = Fold::all}).find_all(memory.place(text)), expected);
  }
}

}  // namespace
