// Everything that a Finder prepares.
#pragma once

#include <map>
#include <memory>
#include <occur/finder.hpp>

#include "dictionary.hpp"
#include "engine.hpp"
#include "finder/caseless.hpp"
#include "fork_safe.hpp"
#include "unicode/words.hpp"

namespace occur::detail {

struct Plan {
  Plan(Strings patterns, Options chosen);

  /// Whether a key may be found where its pattern is no match.
  [[nodiscard]] bool tests_matches() const { return options.whole_words || !ragged.empty(); }

  [[nodiscard]] bool may_start(std::string_view text, std::size_t at) const {
    return !options.whole_words || unicode::may_start_word(text, at);
  }

  /// Whether a match that passed may_start() also passes the tests of its end and its ragged ends.
  [[nodiscard]] bool accepts(std::string_view text, const Match& match) const {
    if (options.whole_words && !unicode::may_end_word(text, match.end)) return false;
    const auto ends = ragged.find(match.pattern);
    return ends == ragged.end() ||
           ends->second.fit(text.substr(match.start, match.end - match.start));
  }

  [[nodiscard]] std::size_t margin() const {
    constexpr std::size_t longest_character = 4;
    return keys.longest() + longest_character;
  }

  /// text[from, to), spelled as the keys are.
  [[nodiscard]] std::string spelled(std::string_view text, std::size_t from, std::size_t to) const;

  Options options;
  std::size_t pattern_count;
  std::unique_ptr<Caseless> caseless;  // if the patterns have letters beyond ASCII to fold
  std::map<std::size_t, RaggedEnds> ragged;
  Dictionary keys;
  Engine engine;  // with `caseless`, it searches folded copies of the text
  /// Whether the engine searches the text itself, and no match needs a test.
  bool is_plain = !caseless && !tests_matches();
  /// The engine of a plain plan for one pattern, or else null.
  const single::Engine* plain_single = is_plain && pattern_count == 1 ? engine.single() : nullptr;

  /// The anchors of a plan with `caseless`, or null if it has none. The first call prepares them.
  [[nodiscard]] const Anchors* anchors() const;

 private:
  Dictionary caseless_keys(Strings patterns);

  Lazy<std::unique_ptr<Anchors>> anchors_;
};

}  // namespace occur::detail
