// Runs every way to search against the oracle. The tests and the fuzzers share it.
#pragma once

#include <occur/detail/access.hpp>
#include <string>

#include "inputs.hpp"
#include "oracle.hpp"

namespace compare {

/// Cuts the text at random, and calls `feed` with each chunk and sometimes `flush`.
void in_chunks(std::string_view text, inputs::Random& random, auto feed, auto flush) {
  const std::size_t largest = random.size(text.size() + 1);
  while (!text.empty()) {
    const std::string chunk(text.substr(0, random.size(largest)));
    feed(chunk);
    text.remove_prefix(chunk.size());
    if (random.one_in(1 + text.size() / largest / 20)) flush();
  }
}

/// The name of the first function that disagrees, or nothing.
inline std::string finder_fault(std::string_view text, const oracle::Patterns& patterns,
                                occur::Options options, inputs::Random& random) {
  const oracle::Matches expected = oracle::matches(text, patterns, options);
  const auto finder = occur::Finder::any_of(patterns, options);
  if (finder.find_all(text) != expected) return "find_all";
  if (finder.count(text) != expected.size()) return "count";
  if (finder.find(text) != (expected.empty() ? std::nullopt : std::optional(expected[0])))
    return "find";
  std::vector<std::uint64_t> counts(patterns.size());
  for (const occur::Match& match : expected) ++counts[match.pattern];
  if (finder.count_each(text) != counts) return "count_each";

  occur::Stream stream = finder.stream();
  oracle::Matches found;
  const auto keep = [&](occur::Match match) { found.push_back(match); };
  in_chunks(
      text, random, [&](std::string_view chunk) { stream.feed(chunk, keep); },
      [&] { stream.flush(keep); });
  stream.finish(keep);
  return found == expected ? "" : "stream";
}

inline std::string replacer_fault(std::string_view text, const oracle::Pairs& pairs,
                                  occur::Options options, inputs::Random& random) {
  const std::string expected = oracle::replaced(text, pairs, options);
  const occur::Replacer replacer(pairs, options);
  if (replacer.replace(text) != expected) return "replace";

  occur::ReplaceStream stream = replacer.stream();
  std::string result;
  std::uint64_t count = 0;
  const auto keep = [&](std::string_view piece) { result += piece; };
  in_chunks(
      text, random, [&](std::string_view chunk) { count += stream.feed(chunk, keep); },
      [&] { count += stream.flush(keep); });
  count += stream.finish(keep);
  if (result != expected) return "stream";
  return count == occur::detail::Access::finder(replacer).count(text) ? "" : "count";
}

}  // namespace compare
