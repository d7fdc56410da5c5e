#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "simd/word.hpp"

namespace occur::sorting {

/// A position in a text. The sign bit is free for use as a flag.
using Position = std::int32_t;

/// A marked position p is stored as ~p, which is negative. Neither function branches.
constexpr Position mark_if(bool condition, Position position) {
  return position ^ -Position{condition};
}
constexpr Position unmarked(Position entry) { return entry ^ entry >> 31; }

/// Entries that will be read at random are prefetched up to this many steps ahead.
inline constexpr Position ahead = 192;

/// The LMS positions of a text, as one bit for each position. A suffix is S-type if it is smaller
/// than the next suffix, and otherwise L-type; the last is L-type. An LMS (leftmost S) position
/// starts an S-type suffix that follows an L-type one, so no two are adjacent.
class LmsPositions {
 public:
  template <class Symbol>
  explicit LmsPositions(std::span<const Symbol> text)
      : size_(static_cast<Position>(text.size())), words_(text.size() / 64 + 1) {
    assert(!text.empty());
    for (std::size_t i = words_.size(); i-- > 0;)
      words_[i] = s_types(text.subspan(64 * i), i + 1 < words_.size() && words_[i + 1] % 2 == 1);
    // Only the first bit of each run of S-types is kept. `before` carries the type of the position
    // before a word; it begins as 1, since position 0 follows nothing and so is not LMS.
    std::uint64_t before = 1;
    for (std::uint64_t& word : words_) {
      const std::uint64_t last = word >> 63;
      word &= ~(word << 1 | before);
      before = last;
      count_ += std::popcount(word);
    }
  }

  [[nodiscard]] Position count() const { return count_; }

  /// Visits the LMS positions from left to right.
  void each(auto on_position) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        on_position(static_cast<Position>(64 * i + simd::lowest_bit(word)));
    }
  }

  /// The next LMS position, or the text's size.
  [[nodiscard]] Position after(Position position) const {
    std::size_t i = static_cast<std::size_t>(position) / 64;
    std::uint64_t word = words_[i] & ~std::uint64_t{1} << position % 64;
    while (word == 0 && ++i < words_.size()) word = words_[i];
    return word == 0 ? size_ : static_cast<Position>(64 * i + simd::lowest_bit(word));
  }

 private:
  /// The types of the first 64 positions, where S is 1, given the type of the one after them.
  template <class Symbol>
  static std::uint64_t s_types(std::span<const Symbol> text, bool next_is_s_type) {
    // The comparisons are stored as bytes, so that compilers use vector instructions.
    std::array<char, 64> is_less{};
    std::array<char, 64> is_equal{};
    for (std::size_t i = 1; i < std::min<std::size_t>(text.size(), 65); ++i) {
      is_less[i - 1] = text[i - 1] < text[i] ? 1 : 0;
      is_equal[i - 1] = text[i - 1] == text[i] ? 1 : 0;
    }
    // A suffix is S-type if its symbol is less than the next, or equal and the next is S-type. So
    // a type spreads through a run like a carry through a sum, and each step doubles its reach.
    std::uint64_t equal = as_bits(is_equal);
    std::uint64_t types = as_bits(is_less) | (equal & std::uint64_t{next_is_s_type} << 63);
    for (int reach = 1; reach < 64; reach *= 2) {
      types |= equal & types >> reach;
      equal &= equal >> reach;
    }
    return types;
  }

  /// The product gathers the lowest bits of eight bytes in its top byte.
  static std::uint64_t as_bits(const std::array<char, 64>& flags) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < 64; i += 8)
      bits |= simd::load_word(&flags[i]) * 0x0102040810204080 >> 56 << i;
    return bits;
  }

  Position size_;
  Position count_ = 0;
  std::vector<std::uint64_t> words_;
};

}  // namespace occur::sorting
