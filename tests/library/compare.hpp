// Runs every way to search against the oracle. The tests and the fuzzers share it.
#pragma once

#include <iterator>
#include <occur/occur.hpp>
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

inline oracle::Matches rest_of(occur::Searcher& searcher) {
  oracle::Matches found;
  for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next())
    found.insert(found.end(), batch.begin(), batch.end());
  return found;
}

/// Searches the text as a reader of a pipe would: in windows that pause after each chunk.
inline oracle::Matches with_pauses(const occur::Finder& finder, std::string_view text,
                                   auto next_size) {
  const occur::Cutting cutting(finder);
  occur::Searcher searcher(finder);
  oracle::Matches found;
  occur::Cursor cursor;
  for (std::size_t end = 0; end < text.size(); cursor = searcher.cursor()) {
    end = std::min(text.size(), end + next_size());
    const auto first =
        static_cast<std::size_t>(cutting.bytes_for({cursor.start, cursor.start}).begin);
    const auto ending = end < text.size() ? occur::Ending::paused : occur::Ending::last;
    searcher.start({text.substr(first, end - first), first, ending}, cursor);
    std::ranges::copy(rest_of(searcher), std::back_inserter(found));
  }
  return found;
}

/// Searches the text as threads would: in windows that are copies, each from a guessed cursor.
inline oracle::Matches in_windows(const occur::Finder& finder, std::string_view text,
                                  auto next_size) {
  const occur::Cutting cutting(finder);
  occur::Searcher searcher(finder);
  oracle::Matches found;
  occur::Cursor cursor;
  for (occur::Range starts{0, 0}; starts.end < text.size();) {
    starts = {starts.end, std::min<std::uint64_t>(text.size(), starts.end + next_size())};
    const auto [first, last] = cutting.bytes_for(starts);
    const std::string_view part =
        text.substr(static_cast<std::size_t>(first), static_cast<std::size_t>(last - first));
    const std::vector<char> copy(part.begin(), part.end());
    const occur::Window window{{copy.data(), copy.size()},
                               first,
                               last < text.size() ? occur::Ending::more : occur::Ending::last};
    std::ignore = searcher.guess(window, starts.begin);
    searcher.start(window, cursor, starts.end);
    std::ranges::copy(rest_of(searcher), std::back_inserter(found));
    cursor = searcher.cursor();
  }
  return found;
}

/// Whether each row gives what the oracle gives for that row alone.
template <class Offset>
std::string rows_fault(const occur::Finder& finder, std::string_view bytes,
                       const std::vector<Offset>& offsets, const oracle::Patterns& patterns,
                       occur::Options options) {
  const occur::Rows rows(bytes, offsets);
  std::vector<occur::RowMatch> matches;
  std::vector<std::uint64_t> counts;
  std::vector<std::uint8_t> marks;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const oracle::Matches alone = oracle::matches(rows[row], patterns, options);
    for (const occur::Match& match : alone)
      matches.push_back({row, match.start, match.end, match.pattern});
    counts.push_back(alone.size());
    marks.push_back(alone.empty() ? 0 : 1);
  }
  if (finder.find_rows(rows) != matches) return "find_rows";
  if (finder.count_rows(rows) != counts) return "count_rows";
  return finder.contains_rows(rows) == marks ? "" : "contains_rows";
}

/// Returns the name of the first function that disagrees with the oracle, or an empty string.
inline std::string finder_fault(std::string_view text, const oracle::Patterns& patterns,
                                occur::Options options, inputs::Random& random) {
  const oracle::Matches expected = oracle::matches(text, patterns, options);
  const auto finder = occur::Finder::any_of(patterns, options);
  if (finder.find_all(text) != expected) return "find_all";
  if (finder.count(text) != expected.size()) return "count";
  if (finder.find(text) != (expected.empty() ? std::nullopt : std::optional(expected[0])))
    return "find";
  if (finder.contains(text) == expected.empty()) return "contains";
  // A leftmost search goes on at a match's end, and Mode::all at the next start.
  for (std::size_t i = 0; i < expected.size(); i += random.size(expected.size())) {
    const auto from = options.mode == occur::Mode::all ? expected[i].start + 1 : expected[i].end;
    const auto next = std::ranges::lower_bound(expected, from, {}, &occur::Match::start);
    if (finder.find(text, static_cast<std::size_t>(from)) !=
        (next == expected.end() ? std::nullopt : std::optional(*next)))
      return "find from";
  }
  const std::size_t largest = text.size() / 50 + random.size(text.size() + 1);
  const auto next_size = [&] { return random.between(1, largest); };
  if (in_windows(finder, text, next_size) != expected) return "windows";
  if (with_pauses(finder, text, next_size) != expected) return "pauses";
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

/// Whether a stream, and rows that the text is cut into, give what `expected_for` gives.
std::string rewrite_fault(const occur::Replacer& replacer, std::string_view text,
                          std::uint64_t expected_count, auto expected_for, inputs::Random& random) {
  const std::string expected = expected_for(text);
  if (replacer.replace(text) != expected) return "replace";

  occur::ReplaceStream stream = replacer.stream();
  std::string result;
  std::uint64_t count = 0;
  std::vector<std::int64_t> cuts{0};
  const auto keep = [&](std::string_view piece) { result += piece; };
  in_chunks(
      text, random,
      [&](std::string_view chunk) {
        count += stream.feed(chunk, keep);
        cuts.push_back(cuts.back() + std::ssize(chunk));
      },
      [&] { count += stream.flush(keep); });
  count += stream.finish(keep);
  if (result != expected) return "stream";
  if (count != expected_count) return "count";

  const occur::Rows rows(text, cuts);
  std::string bytes = "earlier";
  std::vector<std::int64_t> offsets;
  replacer.replace_rows(rows, bytes, offsets);
  const occur::Rows results(bytes, offsets);
  if (results.size() != rows.size()) return "the number of rows";
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (results[row] != expected_for(rows[row])) return "replace_rows";
  }
  return "";
}

inline std::string replacer_fault(std::string_view text, const oracle::Pairs& pairs,
                                  occur::Options options, inputs::Random& random) {
  const occur::Replacer replacer(pairs, options);
  return rewrite_fault(
      replacer, text, replacer.finder().count(text),
      [&](std::string_view part) { return oracle::replaced(part, pairs, options); }, random);
}

inline std::string masking_fault(std::string_view text, const oracle::Patterns& secrets,
                                 occur::Options options, inputs::Random& random) {
  const std::string mask = random.string(random.size(4) - 1, "#");
  return rewrite_fault(
      occur::Replacer::masking(secrets, mask, options), text,
      oracle::masked(text, secrets, mask, options).second,
      [&](std::string_view part) { return oracle::masked(part, secrets, mask, options).first; },
      random);
}

}  // namespace compare
