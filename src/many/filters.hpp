// The tables of the three filters. Each proposes the starts where one of its keys may be.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dictionary.hpp"
#include "simd/byte_table.hpp"
#include "simd/word.hpp"

namespace occur::many {

/// Some of a dictionary's keys, in order.
struct Keys {
  const detail::Dictionary* all;
  std::vector<detail::Key> chosen;
  bool fold;

  [[nodiscard]] std::size_t shortest() const;
  [[nodiscard]] std::size_t longest() const;
};

/// A hash of up to 16 bytes. It reads 16, and is blind to ASCII case if asked to be.
class Hash {
 public:
  Hash(std::size_t bytes, bool fold, std::size_t slots);

  [[nodiscard]] std::size_t slots() const { return std::size_t{1} << (64 - shift_); }
  [[nodiscard]] bool is_wide() const { return masks_[1] != 0; }

  template <bool wide = true>
  std::size_t of(const char* bytes) const {
    std::uint64_t sum = (simd::load_word(bytes) & masks_[0]) * 0x9e3779b97f4a7c15ULL;
    if (wide) sum += (simd::load_word(bytes + 8) & masks_[1]) * 0xc2b2ae3d27d4eb4fULL;
    return sum >> shift_;
  }

 private:
  std::array<std::uint64_t, 2> masks_;
  int shift_;
};

/// For a few keys. They are dealt into groups of eight buckets. A byte shuffle gives the buckets
/// that have each byte of the text at a place; a start passes if one bucket has them at all places.
struct Buckets {
  static constexpr std::size_t most_places = 8;
  using Group = std::vector<simd::ByteTable>;  // one for each place
  Buckets(const Keys& keys, std::size_t places, std::size_t group_count);

  std::vector<Group> groups;
};

/// For words. The four bytes at every second place of the text are looked up. The entry says
/// whether a key has them at its start, two bytes on, or four bytes on, so a long key must agree in
/// three entries. It says the same for a key that starts one byte earlier.
struct Grams {
  static constexpr std::size_t shortest = 5;
  using Entry = std::uint16_t;  // its first byte is for the earlier start
  explicit Grams(const Keys& keys);

  [[nodiscard]] static std::uint16_t slot(const char* gram, std::uint32_t mask) {
    std::uint32_t bytes = 0;
    std::memcpy(&bytes, gram, sizeof bytes);
    return static_cast<std::uint16_t>((bytes & mask) * 0x9e3779b1U >> 18);
  }

  /// Bits 0 to 2: it starts a key that has one, two, or three grams. Bits 3 and 4:
  /// it is two bytes into one of the last two kinds. Bit 5: it is four bytes into the last kind.
  [[nodiscard]] static std::uint8_t passing(std::uint8_t here, std::uint8_t two_on,
                                            std::uint8_t four_on) {
    return static_cast<std::uint8_t>(here & (two_on >> 2 | 1) & (four_on >> 3 | 3) & 7);
  }

  std::uint32_t mask;
  std::vector<Entry> entries;
};

/// For long keys. One sample of the text is looked up for every `stride` starts. Its entry has a
/// bit for each of them, set if a key from that start would have the sample in its place.
struct Samples {
  struct Shape {
    explicit Shape(const Keys& keys);
    std::size_t size;
    std::size_t stride;  // 1, 2, 4 or 8
  };
  Samples(const Keys& keys, Shape shape);

  std::size_t stride;
  Hash hash;
  std::vector<std::uint8_t> entries;
};

}  // namespace occur::many
