// Chooses the methods for a list of keys:
//
//  1. Teddy alone, if the keys fit in its buckets.
//  2. A q-gram filter: LongGrams if nearly all keys are long, else Grams. Teddy takes the keys
//     that are too short for it.
//  3. The automaton.
//
// A ManyKeyScanner starts with the first, and moves on when the text makes one cost more than the
// next. The costs are set by the benchmarks of many patterns and of real lists; thresholds.hpp has
// the limits.
#include "many/prefilter.hpp"

#include <algorithm>
#include <numeric>

#include "thresholds.hpp"

namespace occur::many {
namespace {

using detail::Dictionary;
using detail::few_for_teddy;

/// The keys whose length is in [from, to).
KeySet keys_between(const Dictionary& keys, bool fold, std::size_t from,
                    std::size_t to = std::string_view::npos) {
  KeySet some{&keys, {}, fold};
  for (detail::Key key = 0; key < keys.size(); ++key) {
    if (keys[key].length >= from && keys[key].length < to) some.chosen.push_back(key);
  }
  return some;
}

/// The greatest length, up to 32, such that at most `exceptions` keys are shorter.
std::size_t usual_length(const Dictionary& keys, std::size_t exceptions) {
  std::array<std::size_t, 33> counts{};
  for (detail::Key key = 0; key < keys.size(); ++key)
    ++counts[std::min<std::size_t>(keys[key].length, 32)];
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return static_cast<std::size_t>(std::ranges::upper_bound(counts, exceptions) - counts.begin());
}

Prefilter with_teddy(const KeySet& keys, std::size_t width) {
  // The cycles of one probe for 64 starts. Without a byte shuffle, it looks up one byte at a time.
  Prefilter prefilter{keys.all, keys.fold,
                      width == 64   ? 2U
                      : width == 32 ? 3U
                      : width == 16 ? 10U
                                    : 64U};
  if (keys.size() == 0) return prefilter;
  prefilter.teddy.emplace(keys);
  prefilter.short_keys.emplace(keys);
  return prefilter;
}

std::optional<Prefilter> with_hashing(const Dictionary& keys, bool fold, std::size_t width) {
  // LongGrams needs long keys, so up to eight short ones, and at most an eighth, go to Teddy.
  // Thousands of keys crowd the table of Grams, so LongGrams is then accepted for shorter keys.
  std::size_t split = usual_length(keys, std::min<std::size_t>(keys.size() / 8, 8));
  const bool are_long =
      detail::is_open(detail::Path::long_grams) &&
      split >= (keys.size() > detail::crowded_grams ? detail::shortest_for_long_grams_if_crowded
                                                    : detail::shortest_for_long_grams);
  if (!are_long && (keys.size() > detail::most_for_grams || !detail::is_open(detail::Path::grams)))
    return std::nullopt;
  const std::size_t stride = usual_length(keys, few_for_teddy) >= 5 ? 2 : 1;
  // Keys of three bytes fill the table of grams, so Teddy takes them too while they are few.
  if (!are_long) split = stride == 2 ? 5 : usual_length(keys, 2 * few_for_teddy) >= 4 ? 4 : 3;
  const KeySet longer = keys_between(keys, fold, split);
  if (longer.size() == 0) return std::nullopt;

  Prefilter prefilter = with_teddy(keys_between(keys, fold, 0, split), width);
  prefilter.long_keys.emplace(longer);
  // The cycles for 64 starts are a fixed part, and 2.5 or 2 for each gram that is looked up.
  prefilter.hashing_cost =
      are_long ? 4 + 160 / prefilter.long_grams.emplace(longer, LongGrams::Shape(longer)).stride
               : 8 + 128 / prefilter.grams.emplace(longer, stride).stride;
  return prefilter;
}

}  // namespace

std::vector<Prefilter> prefilters_for(const Dictionary& keys, bool fold_ascii, std::size_t width) {
  std::vector<Prefilter> prefilters;
  if (keys.size() == 0) return prefilters;
  std::optional<Prefilter> hashing = with_hashing(keys, fold_ascii, width);
  // Teddy alone may take more keys than its groups hold well, since tuning can still find probes
  // that reject the text. It takes most if there is no other prefilter, and fewest with narrow
  // vectors, where probes cost most.
  if (keys.size() <= detail::most_for_teddy && detail::is_open(detail::Path::teddy)) {
    const KeySet all = keys_between(keys, fold_ascii, 0);
    const std::size_t most_groups = !hashing      ? 4 * Teddy::most_groups
                                    : width >= 32 ? 2 * Teddy::most_groups
                                                  : 2;
    if (Teddy::groups_for(all) <= most_groups) {
      Prefilter& alone = prefilters.emplace_back(with_teddy(all, width));
      if (alone.can_hop() && detail::is_open(detail::Path::rare_bytes))
        alone.rare_bytes = rare_bytes_of(all);
    }
  }
  if (hashing) prefilters.push_back(std::move(*hashing));
  for (Prefilter& prefilter : prefilters)
    prefilter.usual_cost = prefilter.cost(prefilter.usual_probes());
  return prefilters;
}

}  // namespace occur::many
