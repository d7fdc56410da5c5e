// A set of characters beyond ASCII, in the forms that a kernel needs to find them.
#pragma once

#include <bitset>
#include <cassert>
#include <string_view>

#include "common/utf8.hpp"
#include "simd/byte_table.hpp"

namespace occur::fold {

/// Teddy's masks for pairs of bytes. A pair passes if one of the eight buckets has both.
struct PairFilter {
  void add(std::string_view pair, std::size_t bucket) {
    firsts.add(pair[0], static_cast<std::uint8_t>(1U << bucket));
    seconds.add(pair[1], static_cast<std::uint8_t>(1U << bucket));
  }

  simd::ByteTable firsts;
  simd::ByteTable seconds;
};

struct CharacterSet {
  void add(std::string_view character) {
    assert(character.size() > 1);
    filter.add(character, bucket_of(character[0]));
    members_[slot_of(character)] = true;
  }

  /// Whether the text starts with a member. Beyond U+FFFF, a few others pass too.
  [[nodiscard]] bool starts(std::string_view text) const { return members_[slot_of(text)]; }

  /// The first two bytes of each member pass this filter.
  PairFilter filter;

 private:
  /// The first bytes that are common in text have buckets of their own: those of accented Latin,
  /// Cyrillic and punctuation. The others share one for each high nibble.
  static std::size_t bucket_of(char first) {
    const std::size_t common = std::string_view("\xc3\xd0\xd1\xe2").find(first);
    return common != std::string_view::npos ? common : 4 + static_cast<std::size_t>(first >> 4 & 3);
  }

  /// Beyond U+FFFF, each block of 1,024 characters shares one slot. Those are the slots of the
  /// surrogates, which are no characters.
  static std::size_t slot_of(std::string_view text) {
    const char32_t code = utf8::first_character(text).code;
    return code < 0x10000 ? code : 0xd800 + (code >> 10);
  }

  std::bitset<0x10000> members_;
};

}  // namespace occur::fold
