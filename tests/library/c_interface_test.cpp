#include <gtest/gtest.h>
#include <occur/occur.h>

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

int keep_match(void* matches, const occur_match* match) {
  static_cast<oracle::Matches*>(matches)->push_back({match->start, match->end, match->pattern});
  return 0;
}

int keep_piece(void* result, const char* data, std::size_t size) {
  static_cast<std::string*>(result)->append(data, size);
  return 0;
}

TEST(OnceC, MemmemAgreesWithTheStandardSearch) {
  for (const std::string& text : inputs::all_strings(0, 7)) {
    for (const std::string& pattern : inputs::all_strings(0, 3)) {
      const std::size_t start = text.find(pattern);
      ASSERT_EQ(occur_memmem(text.data(), text.size(), pattern.data(), pattern.size()),
                start == std::string::npos ? nullptr : &text[start]);
    }
  }
  EXPECT_EQ(occur_memmem(nullptr, 0, "a", 1), nullptr);
}

TEST(OnceC, EachFoldHasAFlag) {
  const std::string text = "A É ｅ a\tb";
  const std::array<occur_text, 4> texts{{{"a É", 4}, {"E", 1}, {"e", 1}, {"a b", 3}}};
  const auto patterns_found = [&](unsigned flags) {
    occur_finder* finder = nullptr;
    EXPECT_EQ(occur_finder_new(texts.data(), texts.size(), flags, &finder), OCCUR_OK);
    oracle::Matches found;
    occur_finder_each(finder, text.data(), text.size(), keep_match, &found);
    occur_finder_free(finder);
    std::string numbers;
    for (const occur::Match& match : found) numbers += std::to_string(match.pattern);
    return numbers;
  };
  EXPECT_EQ(patterns_found(OCCUR_FOLD_CASE), "0");
  EXPECT_EQ(patterns_found(OCCUR_FOLD_ACCENTS), "1");
  EXPECT_EQ(patterns_found(OCCUR_FOLD_FORMS), "2");
  EXPECT_EQ(patterns_found(OCCUR_FOLD_SPACE), "3");
  EXPECT_EQ(patterns_found(OCCUR_FOLD_ALL), "012123");
}

TEST(OnceC, FindersAndStreamsAgreeWithTheOracle) {
  const oracle::Patterns patterns{"a", "ab", "b a"};
  const std::array<occur_text, 3> texts{{{"a", 1}, {"ab", 2}, {"b a", 3}}};
  for (const unsigned flags : {0U, 1U, 2U, 4U, 9U, 14U}) {
    const std::string text = inputs::Random(flags).string(300, "aAb ") + " a";
    const oracle::Matches expected = oracle::matches(
        text, patterns, {inputs::modes.at(flags % 4), (flags & 4) != 0, (flags & 8) != 0});
    occur_finder* finder = nullptr;
    ASSERT_EQ(occur_finder_new(texts.data(), texts.size(), flags, &finder), OCCUR_OK);
    oracle::Matches found;
    EXPECT_EQ(occur_finder_each(finder, text.data(), text.size(), keep_match, &found), OCCUR_OK);
    EXPECT_EQ(std::exchange(found, {}), expected);
    std::uint64_t count = 0;
    occur_finder_count(finder, text.data(), text.size(), &count);
    EXPECT_EQ(count, expected.size());
    occur_match first{};
    EXPECT_EQ(occur_finder_find(finder, text.data(), text.size(), 0, &first), OCCUR_OK);
    EXPECT_EQ(first.end, expected[0].end);
    EXPECT_EQ(occur_finder_find(finder, "a.", 2, 1, nullptr), OCCUR_NOT_FOUND);

    occur_stream* stream = nullptr;
    ASSERT_EQ(occur_stream_new(finder, &stream), OCCUR_OK);
    occur_finder_free(finder);
    const auto stop = [](void* /*context*/, const occur_match* /*match*/) { return 1; };
    EXPECT_EQ(occur_stream_feed(stream, text.data(), text.size(), stop, nullptr), OCCUR_STOPPED);
    for (const char& byte : text) {
      occur_stream_feed(stream, &byte, 1, keep_match, &found);
      occur_stream_flush(stream, keep_match, &found);
    }
    EXPECT_EQ(occur_stream_finish(stream, keep_match, &found), OCCUR_OK);
    EXPECT_EQ(found, expected);
    occur_stream_free(stream);
  }
}

TEST(OnceC, ReplacesAndMasks) {
  const std::array<occur_text, 2> olds{{{"abc", 3}, {"cde", 3}}};
  const std::array<occur_text, 2> news{{{"X", 1}, {nullptr, 0}}};
  occur_replacer* replacer = nullptr;
  std::string result;
  ASSERT_EQ(occur_replacer_new(olds.data(), news.data(), 2, 0, &replacer), OCCUR_OK);
  EXPECT_EQ(occur_replacer_replace(replacer, "abcde cde.", 10, keep_piece, &result), OCCUR_OK);
  EXPECT_EQ(std::exchange(result, {}), "Xde .");
  occur_replacer_free(replacer);

  ASSERT_EQ(occur_replacer_new_masking(olds.data(), 2, "#", 1, 0, &replacer), OCCUR_OK);
  occur_replace_stream* stream = nullptr;
  ASSERT_EQ(occur_replace_stream_new(replacer, &stream), OCCUR_OK);
  occur_replacer_free(replacer);
  occur_replace_stream_feed(stream, "<abcde>ab", 9, keep_piece, &result);
  occur_replace_stream_flush(stream, keep_piece, &result);
  EXPECT_EQ(result, "<#>");
  occur_replace_stream_finish(stream, keep_piece, &result);
  EXPECT_EQ(result, "<#>ab");
  occur_replace_stream_free(stream);
}

TEST(OnceC, MistakesBecomeStatuses) {
  const occur_text empty{"", 0};
  const occur_text huge{"unread", occur::max_pattern_bytes + 1};
  occur_finder* finder = nullptr;
  EXPECT_EQ(occur_finder_new(&empty, 1, 0, &finder), OCCUR_INVALID_ARGUMENT);
  EXPECT_EQ(occur_finder_new(&huge, 1, 0, &finder), OCCUR_TOO_LARGE);
  EXPECT_EQ(occur_finder_new(nullptr, 1, 0, &finder), OCCUR_INVALID_ARGUMENT);
  EXPECT_EQ(occur_finder_new(nullptr, 0, 3, &finder), OCCUR_INVALID_ARGUMENT);
  EXPECT_EQ(occur_finder_new(nullptr, 0, 0, nullptr), OCCUR_INVALID_ARGUMENT);
  EXPECT_EQ(finder, nullptr);
  EXPECT_EQ(occur_finder_find(finder, "a", 1, 0, nullptr), OCCUR_INVALID_ARGUMENT);
  occur_finder_free(finder);
  EXPECT_STREQ(occur_status_message(OCCUR_NOT_FOUND), "there is no match");
  EXPECT_EQ(occur_version(), occur::version());
}

}  // namespace
