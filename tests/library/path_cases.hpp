// For each search path, random searches that take it. The tests and the fuzzers share them.
#pragma once

#include "../../src/steps.hpp"
#include "compare.hpp"

namespace paths {

using occur::detail::Path;

struct Case {
  std::string text;
  oracle::Patterns patterns;
  occur::Options options;
};

inline Case case_for(Path path, inputs::Random& random) {
  const auto noise = [&](std::size_t size, std::string_view alphabet) {
    return random.string(size + random.between(0, size / 8), alphabet);
  };
  const occur::Options any{random.pick(inputs::modes)};
  const occur::Options leftmost{inputs::modes.at(random.between(1, 2))};
  const auto cut = [&](const std::string& text, std::size_t count, std::size_t length,
                       occur::Options options) {
    oracle::Patterns patterns(count);
    for (std::string& pattern : patterns)
      pattern = random.piece(text, length + random.between(0, 1));
    return Case{text, patterns, options};
  };
  const auto planted = [&](std::string text, const oracle::Patterns& patterns) {
    for (const std::string& pattern : patterns)
      text.insert(random.between(text.size() / 2, text.size()), pattern);
    return Case{text, patterns, any};
  };
  const std::string_view letters = "abcdefghijklmnop";
  const std::string run(random.between(40, 90), 'a');
  switch (path) {
    case Path::direct:
    case Path::lead:
      return cut(noise(300, letters), 1, 3, any);
    case Path::rare_pair:
      return planted(noise(1500, letters), {noise(4, letters) + "QaZ"});
    case Path::kmp:
    case Path::chunk_in_place:
      return cut(noise(12'000, "abc"), 1, 9, any);
    case Path::covering_probes:
      return cut(noise(12'000, "ab"), 1, 3, any);
    case Path::samples:
      return cut(noise(12'000, "ACGT"), 1, 300, any);
    case Path::periodic_runs:
      return {std::string(6000, 'a') + noise(100, "ab"), {run}, any};
    case Path::jumps:
      return {inputs::repeat(run.substr(1) + 'b', 8000) + run, {run}, any};
    case Path::few_bytes:
      return planted(noise(14, "abc"), {"ab", "ca"});
    case Path::rare_bytes:
      return planted(noise(20'000, letters),
                     {noise(9, letters) + "@a", noise(1, letters) + "@bcd"});
    case Path::hops:
    case Path::short_count:
    case Path::frontier:
      return planted(noise(700, letters), {"pomp", "lamb", "ape", "kid", "gnome"});
    case Path::teddy:
      return cut(noise(6000, letters), 24, 3, any);
    case Path::tuning:
      return cut(noise(60'000, "abcd"), 4, 7, any);
    case Path::grams:
      return cut(noise(1500, letters), 160, 5, any);
    case Path::long_grams:
      return cut(noise(1500, letters), 160, 14, any);
    case Path::automaton:
    case Path::lanes:
      return {noise(40'000, "ab"), {"a", "bb", "bab", "abba"}, any};
    case Path::anchors:
    case Path::folded_copy:
      return {noise(45'000, letters) + "ÉtÉ été", {"été"}, {any.mode, true}};
    case Path::folded_text:
    case Path::landmarks:
      return {noise(18'000, letters) + "No Ape",
              {"no ape", "Kid"},
              {.mode = any.mode, .fold = occur::Fold::letter_case}};
    case Path::row_by_row:
    case Path::batch_of_one:
      return {noise(12'000, letters), {"a"}, any};
    case Path::batch_periodic:
      return {noise(3000, "aab"), {"aaa"}, leftmost};
    case Path::batch_leftmost:
      return cut(noise(3000, "abc"), 6, 2, leftmost);
    case Path::batch_all:
      return cut(noise(3000, "abc"), 20, 1, {});
    case Path::batch_with_tests:
      return {noise(3000, "ab "), {"a", "ab"}, {.mode = any.mode, .whole_words = true}};
  }
  return {};
}

/// As compare::finder_fault, and with long rows and long chunks too.
inline std::string fault(const Case& search, inputs::Random& random) {
  const std::string_view text = search.text;
  const auto finder = occur::Finder::any_of(search.patterns, search.options);
  std::vector<std::int64_t> offsets;
  for (std::int64_t at = 0; at <= std::ssize(text); at += 2000) offsets.push_back(at);

  oracle::Matches streamed;
  const auto keep = [&](occur::Match match) { streamed.push_back(match); };
  occur::Stream stream = finder.stream();
  stream.feed(text.substr(0, text.size() / 2), keep);
  stream.feed(text.substr(text.size() / 2), keep);
  stream.finish(keep);
  if (streamed != oracle::matches(text, search.patterns, search.options)) return "long chunks";
  return compare::rows_fault(finder, text, offsets, search.patterns, search.options) +
         compare::finder_fault(text, search.patterns, search.options, random);
}

/// As fault(), and the search must also take the path.
inline std::string fault_on(Path path, const Case& search, inputs::Random& random) {
  const std::uint64_t& steps = occur::detail::steps_by_path.at(static_cast<std::size_t>(path));
  const std::uint64_t before = steps;
  const std::string wrong = fault(search, random);
  return wrong.empty() && steps == before ? "the path was not taken" : wrong;
}

}  // namespace paths
