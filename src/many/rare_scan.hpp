// The scan for rare bytes (see rare_bytes.hpp), in groups of 128 bytes. Its loops are functions of
// their own that call nothing, so their vectors stay in registers.
#pragma once

#include <array>
#include <cassert>
#include <string_view>

#include "many/rare_bytes.hpp"
#include "simd/vector.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

using namespace simd::OCCUR_ISA;

inline constexpr std::size_t rare_group = 128;

/// The first and the last rare byte of a group.
struct Stop {
  std::size_t first;
  std::size_t last;
};

inline constexpr std::size_t too_many = std::string_view::npos;

template <std::size_t count>
class RareScan {
 public:
  /// Returns an offset before which the text has no rare byte. Unless that is the text's size, a
  /// rare byte follows within one group.
  [[gnu::flatten, gnu::noinline]] static std::size_t clear_part(const RareBytes& rare,
                                                                std::string_view text) {
    const RareScan scan(rare, text);
    if (scan.is_busy(0) != 0) return 0;
    // The later groups are aligned, except the last.
    const std::size_t last = text.size() - rare_group;
    for (std::size_t at = rare_group - reinterpret_cast<std::uintptr_t>(text.data()) % 64;
         at < last; at += rare_group) {
      if (scan.is_busy(at) != 0) return at;
    }
    return scan.is_busy(last) != 0 ? last : text.size();
  }

  /// Writes the stops of a text, and returns their number; or too_many, if there are more than
  /// `most`. The groups are first noted in one word, so that no branch depends on them.
  [[gnu::flatten, gnu::noinline]] static std::size_t stops(const RareBytes& rare,
                                                           std::string_view text, std::size_t most,
                                                           Stop* out) {
    assert(text.size() <= 64 * rare_group);
    const RareScan scan(rare, text);
    const std::size_t last = text.size() - rare_group;
    std::uint64_t busy = 0;
    std::size_t groups = 0;
    for (std::size_t at = 0; at < last; at += rare_group) busy |= scan.is_busy(at) << groups++;
    busy |= scan.is_busy(last) << groups;
    const std::size_t total = simd::count_bits(busy);
    if (total > most) return too_many;
    for (; busy != 0; busy &= busy - 1) {
      const std::size_t at = std::min(rare_group * simd::lowest_bit(busy), last);
      const std::uint64_t low = scan.word(at);
      const std::uint64_t high = scan.word(at + 64);
      *out++ = {at + simd::lowest_bit(low) + (low == 0 ? 1 : 0) * simd::lowest_bit(high),
                at + (high != 0 ? 64 : 0) + simd::highest_bit(high != 0 ? high : low)};
    }
    return total;
  }

 private:
  RareScan(const RareBytes& rare, std::string_view text) : text_(text.data()) {
    assert(rare.count == count && text.size() >= rare_group);
    for (std::size_t i = 0; i < count; ++i) values_[i] = splat(rare.bytes[i]);
  }

  [[nodiscard]] Mask found(std::size_t at) const {
    const Bytes bytes = load(text_ + at);
    Mask any = equal(bytes, values_[0]);
    for (std::size_t i = 1; i < count; ++i) any = any | equal(bytes, values_[i]);
    return any;
  }

  /// 1 if the group at this offset has a rare byte, and else 0.
  [[nodiscard]] std::uint64_t is_busy(std::size_t at) const {
    detail::take_steps(detail::Path::rare_bytes, 1);
    prefetch_lines<rare_group / 64>(text_ + at);
    Mask any = found(at);
#pragma GCC unroll 16
    for (std::size_t lane = width; lane < rare_group; lane += width) any = any | found(at + lane);
    return bits(any) != 0 ? 1 : 0;
  }

  [[nodiscard]] std::uint64_t word(std::size_t at) const {
    std::uint64_t all = 0;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < 64; lane += width) all |= bits(found(at + lane)) << lane;
    return all;
  }

  const char* text_;
  std::array<Bytes, count> values_;
};

[[gnu::always_inline]] inline std::size_t clear_part(const RareBytes& rare, std::string_view text) {
  if (rare.count == 1) return RareScan<1>::clear_part(rare, text);
  return (rare.count == 2 ? RareScan<2>::clear_part : RareScan<3>::clear_part)(rare, text);
}

[[gnu::always_inline]] inline std::size_t find_stops(const RareBytes& rare, std::string_view text,
                                                     std::size_t most, Stop* out) {
  if (rare.count == 1) return RareScan<1>::stops(rare, text, most, out);
  return (rare.count == 2 ? RareScan<2>::stops : RareScan<3>::stops)(rare, text, most, out);
}

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
