// The table in which a filter's candidates are looked up.
//
// It is a hash table on as many bytes as the shortest key has. Where a slot would get many keys, as
// when URLs share a prefix, the longer ones go into a nested table that hashes later bytes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "many/key_set.hpp"

namespace occur::many {

class KeyTable {
 public:
  explicit KeyTable(const KeySet& keys);

  /// One hash table. The first is the outermost.
  struct Level {
    Hash hash;
    std::uint32_t offset;      // of the hashed bytes in a key
    std::uint32_t first_slot;  // in slot_begin
  };

  /// A key of the table. If `length` is 0, `key` is instead the number of a nested Level.
  struct Item {
    std::uint64_t head;  // the first eight bytes
    detail::Key key;
    std::uint32_t length;
  };

  /// The items that may match a text. The longest come first, so the first that matches is the
  /// answer. It reads the 16 bytes at the level's offset.
  [[nodiscard]] std::span<const Item> slot(const Level& level, const char* text) const {
    const std::uint32_t* const bounds =
        &slot_begin_[level.first_slot + level.hash.of(text + level.offset)];
    return {items_.data() + bounds[0], items_.data() + bounds[1]};
  }

  [[nodiscard]] const Level& level(std::size_t number) const { return levels_[number]; }

 private:
  /// The keys of a level that has yet to be filled. Outer levels hashed them up to offset `hashed`.
  struct Pending {
    KeySet keys;
    std::size_t hashed;
    int depth;
  };
  void add_level(const Pending& pending, std::vector<Pending>& queue);

  std::vector<Level> levels_;
  std::vector<std::uint32_t> slot_begin_{0};
  std::vector<Item> items_;
};

}  // namespace occur::many
