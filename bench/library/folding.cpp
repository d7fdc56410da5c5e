// Searches under a fold. bench/python/folding.py draws their patterns.
#include <unicode/stsearch.h>
#include <unicode/tblcoll.h>

#include <memory>
#include <occur/occur.hpp>

#include "measure.hpp"
#include "peers.hpp"

namespace bench {

/// ICU gets its text in UTF-16, outside the timing.
void race_every_fold(Cell& cell, std::string_view text, std::string_view phrase) {
  if (!cell.is_wanted()) return;
  const occur::Finder finder(phrase,
                             {.mode = occur::Mode::leftmost_longest, .fold = occur::Fold::all});
  UErrorCode error = U_ZERO_ERROR;
  const std::unique_ptr<icu::Collator> collator(
      icu::Collator::createInstance(icu::Locale::getRoot(), error));
  collator->setStrength(icu::Collator::PRIMARY);
  icu::StringSearch search(icu::UnicodeString::fromUTF8(phrase), icu::UnicodeString::fromUTF8(text),
                           dynamic_cast<icu::RuleBasedCollator*>(collator.get()), nullptr, error);
  const auto count_by_icu = [&] {
    std::uint64_t count = 0;
    for (int at = search.first(error); at != USEARCH_DONE; at = search.next(error)) ++count;
    return count;
  };
  cell.race(gigabytes(text),
            {{"occur", [&] { return finder.count(text); }}, {"ICU", count_by_icu}});
}

void race_full_case(Cell& cell, std::string_view text, std::string_view word) {
  const occur::Finder finder(
      word, {.mode = occur::Mode::leftmost_longest, .fold = occur::Fold::letter_case});
  cell.race(gigabytes(text),
            {{"occur", [&] { return finder.count(text); }},
             {"StringZilla", [&] { return stringzilla_uncased(bytes(word), bytes(text)); }}});
}

}  // namespace bench
