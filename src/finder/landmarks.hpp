// A filter in front of a fold, for a few patterns: only the text around a landmark is folded.
//
// Each key contributes one word: its longest run of letters that have a usual spelling. A match
// spells that word either in the usual way, with one character for each letter and perhaps in
// another case, or with an oddity: any other character that folds to some of its letters, or to
// nothing. Both are landmarks, and need no folding to be found.
//
// Example: under Fold::letter_case, the key "strasse" is its own word, which also finds "STRASSE".
// Its oddities are ß, ſ, ﬆ and a few more, and the variation selectors. "Straße" is found by its ß.
#pragma once

#include <memory>

#include "finder/plan.hpp"
#include "fold/character_set.hpp"

namespace occur::detail {

struct Landmarks {
  Landmarks(Strings usual_words, bool ignore_case)
      : words(std::move(usual_words), {.ignore_case = ignore_case}) {}

  /// Returns null if there are too many keys, or one has no word.
  static std::unique_ptr<Landmarks> of(const Plan& plan);

  Plan words;
  fold::CharacterSet oddities;
  /// The most characters that a match can have before a landmark, not counting marks and white
  /// space.
  std::size_t most_before = 0;
  /// Whether there is one pattern, and its word is all of it.
  bool are_whole = false;
};

}  // namespace occur::detail
