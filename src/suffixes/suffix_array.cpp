// SA-IS: suffix sorting by induced sorting (Nong, Zhang and Chan, DCC 2009), in linear time and
// space. lms_positions.hpp defines S-type, L-type and LMS positions. An LMS substring runs from one
// LMS position to the next, inclusive, or to the text's end. There is no sentinel symbol.
//
// The suffixes that start with one symbol form a bucket of the array. Two invariants hold: in a
// bucket, L-type suffixes precede S-type ones, and suffixes are in the order of what follows their
// first symbol. So once the LMS suffixes are sorted, a pass from the left induces the order of all
// L-type suffixes, and a pass from the right that of all S-type ones.
//
// To sort the LMS suffixes, each LMS substring is named by its rank. The names form a reduced text
// of at most half the length, whose suffixes are sorted recursively. The substrings are ranked by
// radix sort (lms_substrings.hpp), where the paper induces their order too. There are two
// shortcuts: naming by a hash table (hashed_names.hpp), and breaking the ties between equal
// substrings without recursion (ties.hpp).
//
//     position  0 1 2 3 4 5 6      buckets            a         b   n
//     text      b a n a a n a      LMS suffixes       . . 3 1 | . | . .
//     type      L S L S S L L      pass from left     6 . 3 1 | 0 | 5 2
//     LMS         *   *            pass from right    6 3 4 1 | 0 | 5 2
//
// Here the LMS substrings "ana" and "aana" get the names 1 and 0, so suffix 3 precedes suffix 1.
#include <algorithm>
#include <cassert>
#include <occur/suffixes.hpp>
#include <stdexcept>
#include <utility>

#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "suffixes/hashed_names.hpp"
#include "suffixes/lms_positions.hpp"
#include "suffixes/lms_substrings.hpp"
#include "suffixes/symbols.hpp"
#include "suffixes/ties.hpp"

namespace occur {
namespace sorting {
namespace {

template <class Symbol>
class Sorter {
 public:
  /// The symbols are below `alphabet`. `order` has room for text.size() entries.
  Sorter(std::span<const Symbol> text, Position alphabet, Position* order)
      : text_(text.data()),
        size_(static_cast<Position>(text.size())),
        alphabet_(alphabet),
        order_(order),
        lms_(text) {}

  void sort() {
    if (lms_.count() > 0) sort_lms_suffixes();
    count_symbols();
    seed_buckets();
    induce();
  }

 private:
  enum class SuffixType : bool { l, s };

  /// The last entries of `order_`, one for each LMS position. They are at most half of all.
  [[nodiscard]] std::span<Position> back() const {
    return {order_ + size_ - lms_.count(), order_ + size_};
  }

  /// Fills back() with the LMS positions, from left to right.
  std::span<Position> list_lms_positions() {
    Position* next = back().data();
    lms_.each([&](Position position) { *next++ = position; });
    return back();
  }

  /// Writes the LMS positions to the start of `order_`, in the order of their suffixes.
  void sort_lms_suffixes() {
    const std::span text(text_, text_ + size_);
    if constexpr (sizeof(Symbol) == 1) {
      const auto distinct = name_by_hashing(text, list_lms_positions(), order_);
      if (distinct) return sort_by_names(*distinct);
    }
    const Position distinct = sort_lms_substrings(text, alphabet_, list_lms_positions(), order_);
    if (distinct == lms_.count()) return;
    const bool has_small_ties = distinct > lms_.count() / 4;
    if (has_small_ties && break_ties(lms_, order_)) return;
    sort_by_names(name_in_order());
  }

  /// Sorts the reduced text in back(), and turns its suffix array into LMS positions.
  void sort_by_names(Position distinct) {
    const std::span<const Position> names = back();
    if (distinct <= 256) {
      // Bytes take less of the cache, and can be named by hashing. They overwrite the names.
      auto* const bytes = reinterpret_cast<std::uint8_t*>(back().data());
      for (std::size_t i = 0; i < names.size(); ++i) bytes[i] = static_cast<std::uint8_t>(names[i]);
      Sorter<std::uint8_t>({bytes, names.size()}, distinct, order_).sort();
    } else {
      Sorter<Position>(names, distinct, order_).sort();
    }
    const Position* const positions = list_lms_positions().data();
    const Position count = lms_.count();
    for (Position i = 0; i < count; ++i) {
      platform::prefetch(positions + order_[std::min(i + ahead, count - 1)]);
      order_[i] = positions[order_[i]];
    }
  }

  /// Turns the sorted LMS substrings into the reduced text, and returns the number of its names.
  Position name_in_order() {
    const Position count = lms_.count();
    // The name of position p is kept at index p / 2 of the free part of `order_`. No two names
    // collide there, since LMS positions are never adjacent.
    Position* const name_at_half = order_ + count;
    Position distinct = 0;
    for (Position i = 0; i < count; ++i) {
      platform::prefetch(name_at_half + unmarked(order_[std::min(i + ahead, count - 1)]) / 2);
      name_at_half[unmarked(order_[i]) / 2] = distinct;
      distinct += order_[i] >= 0 ? 1 : 0;
    }
    Position* name = order_;
    lms_.each([&](Position position) { *name++ = name_at_half[position / 2]; });
    std::copy_n(order_, count, back().begin());
    return distinct;
  }

  /// Sets the bounds of the buckets, and zeroes the cursors.
  void count_symbols() {
    const auto size = static_cast<std::size_t>(alphabet_) + 1;
    detail::resize_table(bounds_, size);
    detail::resize_table(cursors_, size);
    // In a run of one byte, each increment would wait for the one before. So bytes at even and odd
    // positions are counted in two tables, which are then summed. The second borrows `cursors_`.
    Position* const counts = &bounds_[1];
    Position* const others = sizeof(Symbol) == 1 ? &cursors_[1] : counts;
    for (Position i = 1; i < size_; i += 2) {
      ++counts[text_[i - 1]];
      ++others[text_[i]];
    }
    if (size_ % 2 == 1) ++counts[text_[size_ - 1]];
    for (std::size_t i = 1; i < size; ++i)
      bounds_[i] += bounds_[i - 1] + std::exchange(cursors_[i], 0);
  }

  Position* cursors_at(const Position* bounds) {
    std::copy_n(bounds, alphabet_, cursors_.begin());
    return cursors_.data();
  }

  /// Moves the sorted LMS positions to the ends of their buckets. All other entries become zero.
  void seed_buckets() {
    Position* const in_bucket = cursors_.data();
    lms_.each([&](Position position) { ++in_bucket[text_[position]]; });
    Position count = lms_.count();
    for (Position symbol = alphabet_; symbol-- > 0;) {
      const Position* const bounds = bounds_.data() + symbol;
      Position* tail = order_ + bounds[1];
      for (Position left = in_bucket[symbol]; left > 0; --left) *--tail = order_[--count];
      std::fill(order_ + bounds[0], tail, 0);
    }
    assert(count == 0);
  }

  /// Runs both passes, with no table of types: suffix p is marked if suffix p - 1 is S-type. The
  /// first pass induces from the unmarked entries. The second induces from the marked ones, and
  /// unmarks them. Zero is an empty entry or suffix 0; neither induces anything.
  void induce() {
    Position* const heads = cursors_at(bounds_.data());
    place<SuffixType::l>(size_ - 1, heads);
    pass<SuffixType::l>(heads);
    if (std::equal(bounds_.begin() + 1, bounds_.end(), heads)) return;  // there is no S-type suffix
    // The second pass places the LMS suffixes anew, and must find their entries empty.
    for (Position symbol = 0; symbol < alphabet_; ++symbol)
      std::fill(order_ + heads[symbol], order_ + bounds_[static_cast<std::size_t>(symbol) + 1], 0);
    pass<SuffixType::s>(cursors_at(&bounds_[1]));
  }

  /// Induces all suffixes of one type. Whether an entry induces one is unpredictable, so the
  /// suffixes for a block of entries are first gathered without a branch, and then placed. A block
  /// ends at an empty entry, since one of its own suffixes may belong there. An entry that is still
  /// empty when nothing waits to be placed stays empty in this pass.
  template <SuffixType type>
  void pass(Position* cursors) {
    constexpr std::ptrdiff_t step = type == SuffixType::l ? 1 : -1;
    constexpr std::ptrdiff_t block_size = 4096;
    constexpr std::ptrdiff_t few_runs = 8;
    Position block[block_size];
    const std::ptrdiff_t end = type == SuffixType::l ? size_ : -1;
    for (std::ptrdiff_t i = type == SuffixType::l ? 0 : size_ - 1; i != end;) {
      while (i != end && order_[i] == 0) i += step;
      const std::ptrdiff_t stop = i + step * std::min((end - i) * step, block_size);
      std::ptrdiff_t count = 0;
      for (; i != stop && order_[i] != 0; i += step) {
        const Position entry = order_[i];
        if (type == SuffixType::s) order_[i] = unmarked(entry);
        block[count] = unmarked(entry) - 1;
        count += (entry < 0) == (type == SuffixType::s) ? 1 : 0;
      }
      if (count > 0 && count <= few_runs) i = place_runs<type>({block, block + count}, i, cursors);
      for (std::ptrdiff_t k = 0; k < std::min<std::ptrdiff_t>(count, ahead); ++k)
        prefetch(block[k]);
      for (std::ptrdiff_t k = 0; k < count; ++k) {
        if (k + ahead < count) prefetch(block[k + ahead]);
        place<type>(block[k], cursors);
      }
    }
  }

  /// Fetches the two symbols that place() reads, which may lie in different cache lines.
  [[gnu::always_inline]] void prefetch(Position suffix) const {
    platform::prefetch(text_ + suffix);
    platform::prefetch(text_ + suffix, 0 - sizeof(Symbol));
  }

  /// Puts a suffix at the head of its bucket if it is L-type, and otherwise at the tail.
  template <SuffixType type>
  void place(Position suffix, Position* cursors) {
    const Symbol* const at = text_ + suffix;
    const bool follows_s_type =
        suffix > 0 && (type == SuffixType::l ? at[-1] < *at : at[-1] <= *at);
    order_[type == SuffixType::l ? cursors[*at]++ : --cursors[*at]] =
        mark_if(follows_s_type, suffix);
  }

  /// In a few long runs of one symbol, each tiny block would induce just the next. So if the block
  /// belongs at entry i, which the pass visits next, this places and visits as many blocks as the
  /// shortest run allows. It leaves the next one in `block`, and returns the new i.
  template <SuffixType type>
  std::ptrdiff_t place_runs(std::span<Position> block, std::ptrdiff_t i, Position* cursors) {
    const Symbol symbol = text_[block[0]];
    constexpr std::ptrdiff_t step = type == SuffixType::l ? 1 : -1;
    constexpr std::ptrdiff_t past =
        type == SuffixType::l ? 0 : 1;  // a tail is one past its next entry
    if (cursors[symbol] != i + past) return i;
    Position rounds = size_;
    for (const Position suffix : block) {
      Position length = 0;
      while (length <= std::min(rounds, suffix) && text_[suffix - length] == symbol) ++length;
      rounds = std::max(length - 1, 0);
    }
    const std::ptrdiff_t stride = step * std::ssize(block);
    for (std::ptrdiff_t k = 0; k < std::ssize(block); ++k) {
      const Position suffix = block[static_cast<std::size_t>(k)];
      for (Position round = 0; round < rounds; ++round)
        order_[i + step * k + stride * round] = suffix - round;
    }
    for (Position& suffix : block) suffix -= rounds;
    i += stride * rounds;
    cursors[symbol] = static_cast<Position>(i + past);
    return i;
  }

  const Symbol* text_;
  Position size_;
  Position alphabet_;
  Position* order_;
  LmsPositions lms_;
  std::vector<Position> bounds_;  // where each bucket starts, and the last one ends
  std::vector<Position> cursors_;
};

template <class Symbol>
std::vector<std::uint32_t> sorted_suffixes(std::span<const Symbol> text, Position alphabet) {
  std::vector<std::uint32_t> suffixes;
  detail::resize_table(suffixes, text.size());
  if (!text.empty()) Sorter(text, alphabet, reinterpret_cast<Position*>(suffixes.data())).sort();
  return suffixes;
}

}  // namespace

std::vector<std::uint32_t> suffix_array(std::span<const std::int32_t> text, std::int32_t alphabet) {
  return sorted_suffixes(text, alphabet);
}

}  // namespace sorting

std::vector<std::uint32_t> suffix_array(Text text) {
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(text.view().data()),
                        text.view().size());
  if (bytes.size() > max_sorted_bytes)
    throw std::length_error("the text passes the limit of 2 GiB for one suffix array");
  return sorting::sorted_suffixes(bytes, 256);
}

}  // namespace occur
