// Everything that a Finder prepares.
#pragma once

#include <map>
#include <memory>
#include <occur/finder.hpp>
#include <optional>

#include "dictionary.hpp"
#include "engine.hpp"
#include "finder/caseless.hpp"
#include "fold/folded_window.hpp"
#include "fork_safe.hpp"
#include "unicode/words.hpp"

namespace occur::detail {

struct Landmarks;

/// The bytes that an engine searches. If they are folded, `folded` is the window that they come
/// from, which tests each hit against the original text.
struct Searched {
  Searched(std::string_view searched, const fold::FoldedWindow* of = nullptr)
      : bytes(searched), folded(of) {}

  std::string_view bytes;
  const fold::FoldedWindow* folded;
};

struct Plan {
  Plan(Strings patterns, Options chosen);
  ~Plan();

  [[nodiscard]] bool may_start(const Searched& text, std::size_t at) const {
    if (!tests_matches) return true;
    if (text.folded != nullptr) return text.folded->may_start(at);
    return !options.whole_words || unicode::may_start_word(text.bytes, at);
  }

  /// Whether a match that passed may_start() also passes the tests of its end and its ragged ends.
  [[nodiscard]] bool accepts(const Searched& text, const Match& match) const {
    if (text.folded != nullptr) return text.folded->accepts(match);
    if (options.whole_words && !unicode::may_end_word(text.bytes, match.end)) return false;
    const auto ends = ragged.find(match.pattern);
    return ends == ragged.end() ||
           ends->second.fit(text.bytes.substr(match.start, match.end - match.start));
  }

  [[nodiscard]] std::size_t longest_match() const {
    return fold ? fold->longest_match : keys.longest();
  }

  [[nodiscard]] std::size_t margin() const {
    return fold ? fold->margin() : keys.longest() + utf8::longest_character;
  }

  /// text[from, to), spelled as the keys are.
  [[nodiscard]] std::string spelled(std::string_view text, std::size_t from, std::size_t to) const;

  Options options;
  bool lowers_ascii = options.ignore_case && options.fold == Fold::none;  // by the engine
  std::size_t pattern_count;
  std::unique_ptr<Caseless> caseless;  // if the patterns have letters beyond ASCII to fold
  std::map<std::size_t, RaggedEnds> ragged;
  std::optional<fold::MatchRule> fold;  // if set, both the keys and the searched bytes are folded
  Dictionary keys;
  Engine engine;  // with `caseless`, it searches folded copies of the text
  /// Whether a key may be found where its pattern is no match.
  bool tests_matches = options.whole_words || !ragged.empty() || fold;
  /// Whether the engine searches the text itself, and no match needs a test.
  bool is_plain = !caseless && !tests_matches;
  /// The engine of a plain plan for one pattern, or else null.
  const single::OneKeyEngine* plain_single =
      is_plain && pattern_count == 1 ? engine.single() : nullptr;

  /// The anchors of a plan with `caseless`, or null if it has none. The first call prepares them.
  [[nodiscard]] const CaseAnchors* anchors() const;

  /// The landmarks of a plan with a fold, or null if it has none. The first call prepares them.
  [[nodiscard]] const Landmarks* landmarks() const;

 private:
  Dictionary keys_of(Strings patterns);
  Dictionary caseless_keys(Strings patterns);
  Dictionary folded_keys(const Strings& patterns);

  Lazy<std::unique_ptr<CaseAnchors>> anchors_;
  Lazy<std::unique_ptr<Landmarks>> landmarks_;
};

}  // namespace occur::detail
