// From a hit to the matches at its start: the keys there are the hit's key and its prefixes.
// Each function takes the text in which words are tested, and a start at which a word may begin.
#pragma once

#include <optional>

#include "finder/plan.hpp"
#include "steps.hpp"

namespace occur::detail {

/// Calls `on_match` for each match at a hit, in reverse order, until it returns true. It leaves out
/// matches of fewer than `shortest` bytes.
void each_match_backwards(const Plan& plan, const Searched& text, std::size_t start, Key key,
                          auto on_match, std::size_t shortest = 0) {
  const bool tests = plan.tests_matches;
  for (std::uint32_t link = key; link != no_key; link = plan.keys.output(link).next) {
    const Dictionary::Output& output = plan.keys.output(link);
    if (output.length < shortest) return;
    take_steps(1);
    const Match match{start, start + output.length, output.number};
    if ((!tests || plan.accepts(text, match)) && on_match(match)) return;
  }
}

/// The match that a leftmost mode takes at a hit, if no match needs a test.
inline Match leftmost_match(const Dictionary& keys, Mode mode, std::size_t start, Key key) {
  const auto& entry = keys[mode == Mode::leftmost_longest ? key : keys[key].first_listed];
  return {start, start + entry.length, entry.number};
}

/// The match that the mode reports first at a hit.
inline std::optional<Match> first_match(const Plan& plan, const Searched& text, std::size_t start,
                                        Key key) {
  const Mode mode = plan.options.mode;
  const Dictionary& keys = plan.keys;
  if (!plan.tests_matches) {
    if (mode != Mode::all) return leftmost_match(keys, mode, start, key);
    for (; keys[key].prefix != no_key; take_steps(1)) key = keys[key].prefix;
    return Match{start, start + keys[key].length, keys[key].number};
  }
  std::optional<Match> best;
  each_match_backwards(plan, text, start, key, [&](const Match& match) {
    if (mode == Mode::leftmost_longest && best && match.end < best->end) return true;
    if (mode != Mode::leftmost_first || !best || match.pattern < best->pattern) best = match;
    return false;
  });
  return best;
}

}  // namespace occur::detail
