// Verifies a filter's candidates against the key table, and counts what that costs.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <string_view>

#include "many/key_table.hpp"
#include "simd/vector.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

using namespace simd::OCCUR_ISA;
using detail::Key;
using detail::no_key;

template <bool fold>
class Checker {
 public:
  explicit Checker(const detail::Dictionary& keys) : keys_(keys) {}

  /// The longest of the table's keys that the text starts with, or no_key.
  [[gnu::always_inline]] Key longest(const KeyTable& table, std::string_view text) {
    assert(!text.empty());
    // The lookups read 16 bytes, from a copy if the text has fewer.
    std::array<char, 16> copy;
    const char* padded = text.data();
    if (text.size() < copy.size()) [[unlikely]] {
      const std::size_t half = std::min<std::size_t>(text.size(), 8);
      simd::store_word(copy.data(), simd::load_word(text.data(), half));
      simd::store_word(&copy[8], simd::load_word(text.data() + half, text.size() - half));
      padded = copy.data();
    }
    return longest_among(table, table.slot(table.level(0), padded), text, padded);
  }

  /// The work so far, in steps. A step costs about as much as one mispredicted branch.
  std::size_t cost = 0;

 private:
  [[gnu::always_inline]] Key longest_among(const KeyTable& table,
                                           std::span<const KeyTable::Item> items,
                                           std::string_view text, const char* padded) {
    // Beyond this many items in a slot, a binary search over all keys bounds the cost.
    constexpr std::size_t crowded = 16;
    cost += 3;  // as in cycles_a_miss
    if (items.size() > crowded) return by_binary_search(text);
    const std::uint64_t head =
        fold ? simd::lower_word(simd::load_word(padded)) : simd::load_word(padded);
    for (const KeyTable::Item& item : items) {
      // A nested level's item has no bytes, so it always gets past this test.
      if ((head & simd::low_bits(8 * std::size_t{item.length})) != item.head ||
          item.length > text.size())
        continue;
      if (item.length == 0) {
        if (const Key key = longest_nested(table, item.key, text, padded); key != no_key)
          return key;
      } else if (item.length <= 8 || shared_length(item.key, text) == item.length) {
        return item.key;
      }
    }
    return no_key;
  }

  [[gnu::noinline]] Key longest_nested(const KeyTable& table, std::size_t number,
                                       std::string_view text, const char* padded) {
    const KeyTable::Level& level = table.level(number);
    // A level with an offset hashes 16 bytes that all its keys have.
    if (level.offset > 0 && text.size() < level.offset + 16) return no_key;
    return longest_among(table, table.slot(level, level.offset > 0 ? text.data() : padded), text,
                         padded);
  }

  /// The length of the common prefix of the key and the text.
  std::size_t shared_length(Key key, std::string_view text) {
    const std::string_view bytes = keys_.bytes(key);
    const std::size_t same =
        common_prefix<fold>(text.data(), bytes.data(), std::min(text.size(), bytes.size()),
                            std::min(text.size(), bytes.size() + detail::Dictionary::padding));
    cost += 1 + same / 256;
    return same;
  }

  /// A key that starts the text is a prefix of the last key that does not sort after the text.
  [[gnu::noinline]] Key by_binary_search(std::string_view text) {
    Key last = no_key;
    std::size_t shared = 0;
    for (Key low = 0, high = keys_.size(); low < high;) {
      const Key middle = low + (high - low) / 2;
      const std::size_t same = shared_length(middle, text);
      if (sorts_after(keys_.bytes(middle).substr(same), text.substr(same))) {
        high = middle;
      } else {
        low = middle + 1;
        last = middle;
        shared = same;
      }
    }
    for (; last != no_key && keys_[last].length > shared; ++cost) last = keys_[last].prefix;
    return last;
  }

  /// The caller has removed the common prefix of the key and the text.
  static bool sorts_after(std::string_view key, std::string_view text) {
    if (key.empty() || text.empty()) return !key.empty();
    return std::char_traits<char>::lt(fold ? simd::lower_byte(text[0]) : text[0], key[0]);
  }

  const detail::Dictionary& keys_;
};

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
