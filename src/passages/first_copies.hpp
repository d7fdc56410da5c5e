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

  /// Empties it, and makes room for so many strings.
  void reset(std::size_t strings) {
    const std::size_t size = strings * memory_a_string / sizeof(Entry) + 1;
    entries_.clear();
    if (size > entries_.capacity()) {
      entries_.shrink_to_fit();  // The old and the new table must not be held at once.
      detail::reserve_table(entries_, size);
    }
    entries_.resize(size);
  }

  void prefetch(std::uint64_t hash) const {
    platform::prefetch(&entries_[slot_of(hash, entries_.size())]);
  }

  /// Returns the number for which `is_equal` holds, or else `none`.
  [[nodiscard]] std::uint32_t find(std::uint64_t hash, const auto& is_equal) const {
    return entries_[slot_for(hash, is_equal)].number;
  }

  /// The same, but if there is none, it enters `number` and returns that.
  std::uint32_t find_or_add(std::uint64_t hash, std::uint32_t number, const auto& is_equal) {
    Entry& entry = entries_[slot_for(hash, is_equal)];
    if (entry.number == none) entry = {tag_of(hash), number};
    return entry.number;
  }

 private:
  struct Entry {
    std::uint32_t tag = 0;
    std::uint32_t number = none;
  };

  static std::uint32_t tag_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 16); }

  [[nodiscard]] std::size_t slot_for(std::uint64_t hash, const auto& is_equal) const {
    std::size_t slot = slot_of(hash, entries_.size());
    for (; entries_[slot].number != none; slot = slot + 1 < entries_.size() ? slot + 1 : 0) {
      detail::take_steps(1);
      if (entries_[slot].tag == tag_of(hash) && is_equal(entries_[slot].number)) break;
    }
    return slot;
  }

  std::vector<Entry> entries_;
};

}  // namespace occur::passages
