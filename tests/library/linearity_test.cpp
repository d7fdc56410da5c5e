// Linear time, shown by counting the engines' steps.
#include <gtest/gtest.h>

#include "finder/plan.hpp"
#include "inputs.hpp"
#include "oracle.hpp"

namespace {

/// Scans in pieces as short as occur::Scan's get, which is the worst case for an engine.
double steps_per_byte(std::string_view text, const oracle::Patterns& patterns,
                      occur::Options options = {}) {
  occur::detail::Strings strings;
  for (const std::string& pattern : patterns) {
    strings.bytes += pattern;
    strings.ends.push_back(static_cast<std::uint32_t>(strings.bytes.size()));
  }
  const occur::detail::Plan plan(strings, options);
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
        {std::string(size, 'a'), half + "b" + half},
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

}  // namespace
