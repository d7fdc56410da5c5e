// Linear time, shown by counting the engines' steps.
#include <gtest/gtest.h>

#include "finder/plan.hpp"
#include "inputs.hpp"
#include "oracle.hpp"

namespace {

/// Scans in pieces as short as occur::detail::Scan's get, which is the worst case for an engine.
double steps_per_byte(std::string_view text, const oracle::Patterns& patterns,
                      occur::Options options = {}) {
  const occur::detail::Plan plan(occur::detail::strings_of(patterns), options);
  const auto scanner = plan.engine->scanner();
  const std::size_t piece = std::max<std::size_t>(512, 4 * plan.keys.longest());
  std::vector<occur::detail::Hit> hits(piece + occur::detail::spare_hits);
  for (std::size_t from = 0; from < text.size(); from += piece) {
    scanner->scan(text, from, std::min(text.size(), from + piece), hits.data());
  }
  EXPECT_GT(scanner->steps(), 0U);
  return static_cast<double>(scanner->steps()) / static_cast<double>(text.size());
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
      EXPECT_LT(steps_per_byte(text, {pattern}), 1.0) << length << ' ' << pattern.substr(0, 20);
    }
  }
}

TEST(Linearity, ARunOfFailuresIsOneStep) {
  const std::string pattern = inputs::repeat("ab", 50'000) + 'c';
  EXPECT_LT(steps_per_byte(inputs::repeat("ab", size), {pattern}), 0.2);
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
      EXPECT_LT(steps_per_byte(text, patterns, {.ignore_case = length == 30}), 5.0)
          << length << ' ' << patterns.size();
    }
  }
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
