// What the filters and the key table are built from.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <string_view>
#include <vector>

#include "dictionary.hpp"
#include "hashing.hpp"
#include "simd/word.hpp"

namespace occur::many {

/// Some of a dictionary's keys, in order.
struct KeySet {
  [[nodiscard]] std::size_t size() const { return chosen.size(); }
  [[nodiscard]] std::string_view bytes(detail::Key key) const { return all->bytes(key); }

  [[nodiscard]] std::size_t shortest() const {
    std::size_t length = all->longest();
    for (const detail::Key key : chosen) length = std::min(length, bytes(key).size());
    return length;
  }

  [[nodiscard]] std::size_t longest() const {
    std::size_t length = 0;
    for (const detail::Key key : chosen) length = std::max(length, bytes(key).size());
    return length;
  }

  const detail::Dictionary* all;
  std::vector<detail::Key> chosen;
  bool fold;  // the keys are in lower case, and match ASCII capitals too
};

/// A multiplicative hash of up to 16 bytes. It reads 16, and is blind to ASCII case if asked to be.
class Hash {
 public:
  /// `slots` is rounded up to a power of two.
  Hash(std::size_t bytes, bool fold, std::size_t slots)
      : masks_{simd::low_bits(8 * bytes),
               simd::low_bits(8 * (std::max<std::size_t>(bytes, 8) - 8))},
        shift_(std::countl_zero(std::max<std::uint64_t>(slots, 8) - 1)) {
    assert(bytes <= 16);
    for (std::uint64_t& mask : masks_) mask &= simd::repeated(fold ? 0xdf : 0xff);
  }

  [[nodiscard]] std::size_t slots() const { return std::size_t{1} << (64 - shift_); }
  [[nodiscard]] bool is_wide() const { return masks_[1] != 0; }

  template <bool wide = true>
  std::size_t of(const char* bytes) const {
    const std::uint64_t second = wide ? simd::load_word(bytes + 8) & masks_[1] : 0;
    return static_cast<std::size_t>(hash_of_words(simd::load_word(bytes) & masks_[0], second) >>
                                    shift_);
  }

 private:
  std::array<std::uint64_t, 2> masks_;
  int shift_;
};

/// A filter reads up to this many bytes past the starts that it tests. Grams reads furthest: it
/// hashes the four-byte grams at 32 more positions.
inline constexpr std::size_t filter_reach = 36;

}  // namespace occur::many
