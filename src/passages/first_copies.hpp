// A hash table with linear probing, which finds the first copy of a string. It holds no bytes, only
// a number for each string and some bits of its hash. The caller compares the bytes.
#pragma once

#include <cstdint>
#include <vector>

#include "hashing.hpp"
#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "steps.hpp"

namespace occur::passages {

class FirstCopies {
 public:
  static constexpr std::size_t memory_a_string = 12;
  /// No string may have this number.
  static constexpr std::uint32_t none = 0;

  /// Empties the table, and makes room for this number of strings.
  void reset(std::size_t strings) {
    const std::size_t size = strings * memory_a_string / sizeof(Slot) + 1;
    slots_.clear();
    if (size > slots_.capacity()) {
      slots_.shrink_to_fit();  // The old and the new table must not be held at once.
      detail::reserve_table(slots_, size);
    }
    slots_.resize(size);
  }

  void prefetch(std::uint64_t hash) const {
    platform::prefetch(&slots_[slot_of(hash, slots_.size())]);
  }

  /// Returns the number of the string with this hash for which `is_equal(number)` holds, or `none`.
  [[nodiscard]] std::uint32_t find(std::uint64_t hash, const auto& is_equal) const {
    return slots_[slot_for(hash, is_equal)].number;
  }

  /// As find(), but if there is no such string, it enters `number` and returns that.
  std::uint32_t find_or_add(std::uint64_t hash, std::uint32_t number, const auto& is_equal) {
    Slot& found = slots_[slot_for(hash, is_equal)];
    if (found.number == none) found = {tag_of(hash), number};
    return found.number;
  }

 private:
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t number = none;
  };

  static std::uint32_t tag_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 16); }

  [[nodiscard]] std::size_t slot_for(std::uint64_t hash, const auto& is_equal) const {
    std::size_t slot = slot_of(hash, slots_.size());
    for (; slots_[slot].number != none; slot = slot + 1 < slots_.size() ? slot + 1 : 0) {
      detail::take_steps(1);
      if (slots_[slot].tag == tag_of(hash) && is_equal(slots_[slot].number)) break;
    }
    return slot;
  }

  std::vector<Slot> slots_;
};

}  // namespace occur::passages
