// Two hashed q-gram filters, for more keys than Teddy can hold. A q-gram, or gram, is a substring
// of q bytes. Both filters hash grams of the text and look them up in a table of the keys' grams,
// in constant time per start. Their invariant is that every start of a key passes: keys only ever
// set bits, so a hash collision can add a false candidate but never lose a true one.
#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "many/key_set.hpp"

namespace occur::many {

/// The filter for short keys, with q = 4. The keys fall into four classes by length, and each class
/// has up to three grams, at fixed offsets. A table entry has one bit for each pair of class and
/// offset: it is set if some key of that class has, at that offset, a gram that hashes there. A
/// start passes if the text's grams have all the bits of one class:
///
///     key length      3 or 4    5        6 or 7    8 or more
///     grams at        0         0, 1     0, 2      0, 2, 4
///     entry bits      0         6, 7     1, 3      2, 4, 5
///
/// The key "search" sets bit 1 for "sear" and bit 3 for "arch". In "research", start 2 finds both
/// and passes. In "seared", start 0 finds bit 1, but "ared" lacks bit 3.
///
/// With a stride of 2, only the grams at odd positions are looked up, and an entry has two bytes.
/// Its second byte is as above, and decides the odd start. Its first byte decides the even start
/// before it, so it is built from each key without the key's first byte. At this stride, the class
/// for 5 bytes is not used: those keys are entered by their first gram, like keys of 4 bytes.
struct Grams {
  /// The keys have at least 3 bytes for a stride of 1, and 5 for a stride of 2.
  Grams(const KeySet& keys, std::size_t step);

  struct Slots {
    [[nodiscard]] std::uint32_t of(const char* gram) const {
      std::uint32_t bytes = 0;
      std::memcpy(&bytes, gram, sizeof bytes);
      return (bytes & mask) * 0x9e3779b1U >> shift;
    }

    std::uint32_t mask;
    int shift;
  };

  /// Not zero if a start passes, given the entries for it and for the starts 1, 2 and 4 bytes on.
  [[nodiscard]] static std::uint8_t passing(std::uint8_t here, std::uint8_t one_on,
                                            std::uint8_t two_on, std::uint8_t four_on) {
    return static_cast<std::uint8_t>(
        here & (((two_on >> 2 | 1) & (four_on >> 3 | 3) & 7) | (one_on >> 1 & 0x40)));
  }

  std::size_t stride;
  Slots slots;
  std::vector<char> entries;  // `stride` bytes each
};

/// The filter for long keys, with q up to 16. One gram of the text, at the last of `stride` starts,
/// decides them all. Bit i of its entry is set if some key has the gram at offset stride - 1 - i.
///
/// With q = 8 and a stride of 4, "hippopotamus" sets bit 0 for "popotamu", bit 1 for "ppopotam",
/// bit 2 for "ippopota" and bit 3 for "hippopot". In " hippopotamus", the gram at position 3 is
/// "ppopotam", so of the starts 0 to 3, start 1 passes.
struct LongGrams {
  struct Shape {
    explicit Shape(const KeySet& keys);
    std::size_t size;    // q
    std::size_t stride;  // 1, 2, 4 or 8
  };
  LongGrams(const KeySet& keys, Shape shape);

  std::size_t stride;
  Hash hash;
  std::vector<std::uint8_t> entries;  // At a stride of 1, a byte holds eight entries.
};

}  // namespace occur::many
