#include "suffixes/hashed_names.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstring>
#include <numeric>
#include <string_view>
#include <utility>

#include "hashing.hpp"
#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "suffixes/lms_substrings.hpp"
#include "suffixes/radix_sort.hpp"

namespace occur::sorting {
namespace {

/// A hash table with linear probing, which numbers LMS substrings in the order of their first
/// occurrence. For n bytes of text it takes from n / 2 to n bytes. It gives up when it is three
/// quarters full, or when collisions have cost 2n steps, so a failed attempt is cheap.
class SubstringTable {
 public:
  /// A substring of up to 16 bytes is held in `head` and `tail`, so that comparing it reads no
  /// text. For a longer one, `head` is its hash.
  struct Substring {
    std::uint64_t head;
    std::uint64_t tail;
    std::uint32_t size;
    std::uint32_t number;  // before it is added, the slot at which probing starts
  };

  explicit SubstringTable(std::span<const std::uint8_t> text)
      : text_(reinterpret_cast<const char*>(text.data()), text.size()),
        steps_left_(2 * static_cast<std::int64_t>(text.size())) {
    const std::size_t size = std::bit_ceil(text.size() / 48 + 2);
    shift_ = std::countl_zero(std::uint64_t{size} - 1);
    detail::resize_table(slots_, size);
  }

  /// Makes the key of the bytes [start, last], and prefetches its slot.
  [[nodiscard]] Substring substring_at(Position start, Position last) const {
    const auto at = static_cast<std::size_t>(start);
    Substring key{0, 0, static_cast<std::uint32_t>(last - start + 1), 0};
    if (key.size <= key_bytes && at + key_bytes <= text_.size()) [[likely]] {
      key.head = simd::load_word(&text_[at]) & masks[key.size + 8];
      key.tail = simd::load_word(&text_[at + 8]) & masks[key.size];
    } else if (key.size <= key_bytes) {
      key.head = simd::load_word(&text_[at], key.size);
      if (key.size > 8) key.tail = simd::load_word(&text_[at + 8], key.size - 8);
    } else {
      key.head = std::hash<std::string_view>()(text_.substr(at, key.size));
    }
    key.number = static_cast<std::uint32_t>(mixed(key.head + mixed(key.tail)) >> shift_);
    platform::prefetch(&slots_[key.number]);
    platform::prefetch(&slots_[key.number].number);  // a slot may span two cache lines
    return key;
  }

  /// Finds or inserts the substring at `start`, and returns its number.
  Position add(const Substring& key, Position start) {
    for (std::size_t slot = key.number; !gave_up(); slot = (slot + 1) & (slots_.size() - 1)) {
      Substring& known = slots_[slot];
      if (known.size == 0) {
        known = {key.head, key.tail, key.size, static_cast<std::uint32_t>(starts_.size())};
        starts_.push_back(start);
        if (starts_.size() > slots_.size() / 4 * 3) steps_left_ = -1;
      }
      if (known.head == key.head && known.tail == key.tail && known.size == key.size &&
          (key.size <= key_bytes ||
           std::memcmp(text_.data() + start, text_.data() + starts_[known.number], key.size) == 0))
        return static_cast<Position>(known.number);
      steps_left_ -= 1 + key.size / 8;
    }
    return 0;
  }

  [[nodiscard]] bool gave_up() const { return steps_left_ < 0; }

  /// Where each substring first occurs, by its number.
  [[nodiscard]] std::vector<Position> take_starts() { return std::move(starts_); }

 private:
  static constexpr std::size_t key_bytes = 16;

  /// Entry i keeps the first i - 8 bytes of a word.
  static constexpr auto masks = [] {
    std::array<std::uint64_t, key_bytes + 9> all{};
    for (std::size_t i = 8; i < all.size(); ++i) all[i] = simd::low_bits(8 * (i - 8));
    return all;
  }();

  std::string_view text_;
  std::int64_t steps_left_;
  int shift_;
  std::vector<Substring> slots_;
  std::vector<Position> starts_;
};

}  // namespace

std::optional<Position> name_by_hashing(std::span<const std::uint8_t> text,
                                        std::span<Position> names, Position* scratch) {
  assert(!names.empty());
  const std::size_t last = names.size() - 1;
  SubstringTable table(text);
  // The slots of a block of substrings are fetched before the first of them is used.
  std::array<SubstringTable::Substring, 256> keys;
  for (std::size_t first = 0; first < last; first += keys.size()) {
    const std::size_t size = std::min(keys.size(), last - first);
    Position* const block = &names[first];
    for (std::size_t i = 0; i < size; ++i) keys[i] = table.substring_at(block[i], block[i + 1]);
    for (std::size_t i = 0; i < size; ++i) block[i] = table.add(keys[i], block[i]);
    if (table.gave_up()) return std::nullopt;
  }
  // The last LMS substring equals no other, and takes the last number.
  std::vector<Position> starts = table.take_starts();
  starts.push_back(std::exchange(names[last], static_cast<Position>(starts.size())));
  const Position count = sort_lms_substrings(text, 256, starts, scratch);
  assert(count == std::ssize(starts));

  // Numbers grow with the starts, so sorting the ranks by start gives the rank of each number.
  std::vector<std::uint64_t> start_by_rank(scratch, scratch + count);
  std::iota(scratch, scratch + count, 0);
  radix_sort(start_by_rank, scratch);
  for (Position& name : names) name = scratch[name];
  return count;
}

}  // namespace occur::sorting
