#pragma once

#include <occur/finder.hpp>

#include "patterns/spelling/spellings.hpp"

namespace cli {

/// What a search looks for, prepared once for all threads.
struct Query {
  /// It borrows the spellings. `context` is how many bytes the command looks at on each side of a
  /// match.
  Query(const Spellings& spelled, occur::Options asked, std::size_t context = 0)
      : Query(spelled, finder_for(spelled, asked), asked, context) {}

  /// The same with an existing Finder of the spellings' literals.
  Query(const Spellings& spelled, const occur::Finder& literals, occur::Options asked,
        std::size_t context = 0)
      : spellings(spelled),
        finder(literals),
        mode(asked.mode),
        whole_words(asked.whole_words),
        reach(spellings.need_checks() ? spellings.longest() + 1 : 0),
        cutting(finder, context + reach) {}

  const Spellings& spellings;
  occur::Finder finder;
  occur::Mode mode;
  bool whole_words;
  /// How far from a match's start another literal may start and still affect the match. It is 0 if
  /// the spellings need no checks.
  std::size_t reach;
  occur::Cutting cutting;

 private:
  /// If the spellings need checks, the Finder must report every occurrence of a literal.
  /// CheckedSearcher then applies the mode and the word test, after its checks.
  static occur::Finder finder_for(const Spellings& spellings, occur::Options options) {
    if (spellings.need_checks()) options = {.ignore_case = options.ignore_case};
    return occur::Finder::any_of(spellings.literals(), options);
  }
};

}  // namespace cli
