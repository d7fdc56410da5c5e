#include "suffixes/ties.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

#include "platform/compiler.hpp"
#include "suffixes/radix_sort.hpp"

namespace occur::sorting {
namespace {

/// A suffix's rank is the index in `order` at which its tie starts. It is marked unless the suffix
/// is alone there. The rank of position p is kept at index p / 2 of the free part of `order`.
class TieRanks {
 public:
  TieRanks(Position* order, Position count) : order_(order), count_(count) { update(0, count); }

  [[nodiscard]] Position& of(Position entry) const { return order_[count_ + unmarked(entry) / 2]; }

  /// Sets the ranks of the entries [first, end) from their marks.
  void update(Position first, Position end) const {
    for (Position i = first; i < end; ++i) {
      if (i + ahead < end) platform::prefetch(&of(order_[i + ahead]));
      of(order_[i]) = mark_if((order_[i] < 0) | (first < i), first);
      first = order_[i] < 0 ? first : i + 1;
    }
  }

 private:
  Position* order_;
  Position count_;
};

}  // namespace

bool break_ties(const LmsPositions& lms, Position* order) {
  const TieRanks ranks(order, lms.count());
  const auto count = static_cast<std::size_t>(lms.count());
  std::vector<Position> tied(count);
  std::size_t left = 0;
  lms.each([&](Position start) {
    tied[left] = start;
    left += ranks.of(start) < 0 ? 1U : 0U;
  });

  // A sort costs the size of its tie. Each step adds to the budget, so a stalled walk ends early.
  std::uint64_t budget = count;
  const std::size_t largest_tie = count / 8 + 8;  // which bounds the memory for keys
  std::vector<std::uint64_t> keys;
  const auto tie_after = [&](std::size_t steps) {
    return order + unmarked(ranks.of(tied[left - std::min(left, steps)]));
  };
  while (left-- > 0) {
    // Prefetch a tie that is far ahead, and for a nearer tie the ranks of its first two suffixes.
    platform::prefetch(tie_after(ahead / 4));
    const Position* const soon = tie_after(ahead / 8);
    platform::prefetch(&ranks.of(soon[0]));
    platform::prefetch(&ranks.of(soon[soon[0] < 0 ? 1 : 0]));

    budget += 4;
    const Position start = tied[left];
    if (ranks.of(start) >= 0) continue;
    const Position first = ~ranks.of(start);
    Position* const tie = order + first;
    std::size_t size = 1;
    for (; tie[size - 1] < 0; ++size) platform::prefetch(&ranks.of(tie[size]));
    if (size > budget || size > largest_tie) return false;
    budget -= size;

    const Position shift = lms.after(start) - start;
    keys.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      tie[i] = unmarked(tie[i]);
      keys[i] = static_cast<std::uint64_t>(unmarked(ranks.of(tie[i] + shift)));
    }
    radix_sort(keys, tie);
    for (std::size_t i = 0; i + 1 < size; ++i) tie[i] = mark_if(keys[i] == keys[i + 1], tie[i]);
    ranks.update(first, first + static_cast<Position>(size));
    assert(ranks.of(start) >= 0);
  }
  return true;
}

}  // namespace occur::sorting
