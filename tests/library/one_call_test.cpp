#include <gtest/gtest.h>

#include "inputs.hpp"
#include "oracle.hpp"
#include "pages.hpp"

namespace {

void check(std::string_view text, std::string_view pattern) {
  const auto expected = oracle::starts(text, pattern);
  const std::optional<std::size_t> none;
  ASSERT_EQ(occur::find_all(text, pattern), expected) << pattern << " in " << text.substr(0, 300);
  ASSERT_EQ(occur::count(text, pattern), expected.size());
  ASSERT_EQ(occur::find(text, pattern), expected.empty() ? none : expected.front());
  ASSERT_EQ(occur::rfind(text, pattern), expected.empty() ? none : expected.back());
}

TEST(OneCall, EverySmallInput) {
  const auto patterns = inputs::all_strings(1, 6);
  for (const std::string& text : inputs::all_strings(0, 10)) {
    for (const std::string& pattern : patterns) ASSERT_NO_FATAL_FAILURE(check(text, pattern));
  }
}

TEST(OneCall, ReadsNothingOutsideItsBuffers) {
  inputs::Random random(1);
  inputs::Guarded texts(4096);
  inputs::Guarded patterns(4096);
  for (std::size_t size = 1; size < 1400; size += size < 200 ? 1 : 7) {
    const std::string text = random.text(size);
    for (int round = 0; round < 12; ++round) {
      const std::size_t length = random.size(size);
      const std::string pattern =
          round < 4 ? text.substr(size - length) : random.piece(text, length);
      const bool at_end = round % 2 == 0;
      ASSERT_NO_FATAL_FAILURE(check(texts.place(text, at_end), patterns.place(pattern, at_end)));
    }
  }
}

TEST(OneCall, ZeroBytesPastTheEndAreNotText) {
  for (std::size_t size = 0; size < 130; ++size) {
    for (const std::string& pattern : inputs::all_strings(1, 3, std::string_view("B\0", 2))) {
      ASSERT_NO_FATAL_FAILURE(check(std::string(size, 'B'), pattern));
    }
  }
}

TEST(OneCall, OneWrongByteAtEveryPlace) {
  for (std::size_t length = 1; length <= 70; ++length) {
    const std::string pattern = inputs::Random(4).string(length, "abcdefgh");
    for (std::size_t place = 0; place < length; ++place) {
      std::string text = pattern + pattern;
      text[place] = '.';
      ASSERT_NO_FATAL_FAILURE(check(text, pattern));
    }
  }
}

TEST(OneCall, RandomLargeInputs) {
  inputs::Random random(2);
  inputs::Guarded memory(200'000);
  for (int round = 0; round < 120; ++round) {
    const std::string_view text = memory.place(random.text(random.between(1000, 60'000)));
    for (int draw = 0; draw < 5; ++draw) {
      ASSERT_NO_FATAL_FAILURE(check(text, random.piece(text, random.size(4096)))) << round;
    }
  }
}

TEST(OneCall, OneOccurrenceAtEveryPlace) {
  for (const std::size_t length : {2U, 17U, 70U, 300U}) {
    const std::string pattern = inputs::Random(3).string(length, "abcdefgh");
    for (std::size_t place = 0; place <= 3000; ++place) {
      const std::string text = std::string(place, '.') + pattern + std::string(3000 - place, '.');
      ASSERT_EQ(occur::count(text, pattern), 1U) << place;
      ASSERT_EQ(occur::find(text, pattern), place);
      ASSERT_EQ(occur::rfind(text, pattern), place);
    }
  }
}

/// From this size on, AVX-512 gives way to narrower vectors.
TEST(OnceOneCall, ATextTooLongForTheCaches) {
  inputs::Random random(6);
  const std::string part = random.string(70'001, "ACGT");
  check(inputs::repeat(part, std::size_t{17} << 20), random.piece(part, 9));
}

TEST(OnceOneCall, OffsetsPastFourGibibytes) {
  if (sizeof(std::size_t) < 8) GTEST_SKIP() << "A 32-bit program cannot address the text.";
  constexpr auto size = static_cast<std::size_t>(std::uint64_t{4200} << 20);
  const inputs::Pages zeros(size);
  zeros.open(0, size);
  const std::string pattern = inputs::Random(4).string(20'000, "abcdefgh");
  const std::size_t place = size - 30'000;
  std::ranges::copy(pattern, zeros.at(place));
  EXPECT_EQ(occur::find(zeros.bytes(), pattern), place);
  EXPECT_EQ(occur::rfind(zeros.bytes(), pattern), place);
}

}  // namespace
