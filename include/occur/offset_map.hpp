#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <iterator>
#include <occur/searcher.hpp>
#include <vector>

namespace occur {

/// Leads from a text that was derived from another, as by decoding its escapes, back to the
/// original. It holds only the places that were changed; the bytes between them are copies.
///
///     original   c a f \ u 0 0 e 9 !      add({3, 9}, {3, 5})
///     derived    c a f [é]         !      original_of({2, 5}) is {2, 9}
class OffsetMap {
 public:
  void clear() { changes_.clear(); }

  /// Notes that some bytes became others, or none. Changes must come in order.
  void add(Range original, Range derived) {
    assert(original.begin < original.end && derived.begin <= derived.end);
    assert(changes_.empty() ? original.begin == derived.begin
                            : original.begin - changes_.back().original.end ==
                                  derived.begin - changes_.back().derived.end);
    changes_.push_back({original, derived});
  }

  /// The shortest range of the original that spells some derived bytes. It never splits a change,
  /// and neither starts nor ends with bytes that became none.
  [[nodiscard]] Range original_of(Range derived) const {
    assert(derived.begin < derived.end);
    return {spelling_of(derived.begin).begin, spelling_of(derived.end - 1).end};
  }

 private:
  struct Change {
    Range original;
    Range derived;
  };

  [[nodiscard]] Range spelling_of(std::uint64_t byte) const {
    const auto later = std::ranges::upper_bound(
        changes_, byte, {}, [](const Change& change) { return change.derived.begin; });
    if (later == changes_.begin()) return {byte, byte + 1};
    const Change& change = *std::prev(later);
    if (byte < change.derived.end) return change.original;
    const std::uint64_t copied = change.original.end + (byte - change.derived.end);
    return {copied, copied + 1};
  }

  std::vector<Change> changes_;
};

}  // namespace occur
