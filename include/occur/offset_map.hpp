#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <occur/searcher.hpp>
#include <vector>

namespace occur {
namespace detail {
struct OffsetMapInternals;
}

/// Leads from a text that was derived from another, as by decoding its escapes, back to the
/// original. It holds only the places that were changed; the bytes between them are copies.
///
///     original   c a f \ u 0 0 e 9 !      add({3, 9}, {3, 5})
///     derived    c a f [é]         !      original_of({2, 5}) is {2, 9}
class OffsetMap {
 public:
  /// Some bytes of the original, and what they became.
  struct Piece {
    Range original;
    Range derived;
  };

  void clear() { changes_.clear(); }

  /// Records that the `original` bytes became the `derived` ones, which may be none. Changes must
  /// be added in the order of the text.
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
    std::size_t hint = 0;
    return original_of(derived, hint);
  }

  /// Returns the change that holds a derived byte. For a byte that was only copied, it returns that
  /// byte and its original. `hint` may start with any value. If you keep it between calls, a lookup
  /// just after the previous one is faster.
  [[nodiscard]] Piece piece_at(std::uint64_t byte, std::size_t& hint) const {
    hint = changes_up_to(byte, hint);
    if (hint == 0) return {{byte, byte + 1}, {byte, byte + 1}};
    const Piece& change = changes_[hint - 1];
    if (byte < change.derived.end) return change;
    const std::uint64_t copied = change.original.end + (byte - change.derived.end);
    return {{copied, copied + 1}, {byte, byte + 1}};
  }

 private:
  friend detail::OffsetMapInternals;

  [[nodiscard]] Range original_of(Range derived, std::size_t& hint) const {
    assert(derived.begin < derived.end);
    const std::uint64_t begin = piece_at(derived.begin, hint).original.begin;
    std::size_t end_hint = hint;
    return {begin, piece_at(derived.end - 1, end_hint).original.end};
  }

  /// How many changes begin at or before a derived byte. It tries the counts just above `guess`
  /// before a binary search.
  [[nodiscard]] std::size_t changes_up_to(std::uint64_t byte, std::size_t guess) const {
    const auto is_early = [&](const Piece& change) { return change.derived.begin <= byte; };
    if (guess == 0 || (guess <= changes_.size() && is_early(changes_[guess - 1]))) {
      for (const std::size_t far = guess + 32; guess < far; ++guess) {
        if (guess == changes_.size() || !is_early(changes_[guess])) return guess;
      }
    }
    return static_cast<std::size_t>(std::ranges::partition_point(changes_, is_early) -
                                    changes_.begin());
  }

  std::vector<Piece> changes_;
};

}  // namespace occur
