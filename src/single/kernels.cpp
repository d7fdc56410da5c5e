// Compiled once per instruction set.
#include "single/kernels.hpp"

#include "single/search.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::single::OCCUR_ISA {
namespace {

std::uint64_t search(const Needle& needle, Strategy& strategy, std::string_view text,
                     std::size_t from, std::size_t to, detail::Hit* hits) {
  return needle.fold ? Search<true>(needle, strategy, text, from, to, hits).run()
                     : Search<false>(needle, strategy, text, from, to, hits).run();
}

/// For `size` from 4. Up to 16 bytes, four overlapping words spare the branches on the size.
bool same_bytes(const char* a, const char* b, std::size_t size) {
  if (size > 16) return common_prefix<false>(a, b, size, size) == size;
  const auto differ = [=](std::size_t at) {
    return simd::load_word<4>(a + at) ^ simd::load_word<4>(b + at);
  };
  const std::size_t step = size / 8 * 4;
  return (differ(0) | differ(step) | differ(size - 4 - step) | differ(size - 4)) == 0;
}

/// Compares the pattern wherever its first, middle and last bytes are in place.
std::size_t find_short(std::string_view text, std::string_view pattern) {
  const std::size_t size = pattern.size();
  if (text.size() < size) return std::string_view::npos;
  const std::size_t starts = text.size() - size + 1;
  const Bytes first = splat(pattern[0]);
  const Bytes middle = splat(pattern[size / 2]);
  const Bytes last = splat(pattern[size - 1]);
  const Bytes none = splat(0);
  for (std::size_t at = 0; at < starts; at += width) {
    const char* const here = text.data() + at;
    std::uint64_t candidates = 0;
    if (at + width <= starts) {
      candidates = bits(equal(load(here), first) & equal(load(here + size / 2), middle) &
                        equal(load(here + size - 1), last));
    } else {
      candidates = equal_bits(text, at, first, none) &
                   equal_bits(text, at + size / 2, middle, none) &
                   equal_bits(text, at + size - 1, last, none) & simd::low_bits(starts - at);
    }
    for (; candidates != 0; candidates &= candidates - 1) {
      const std::size_t lane = simd::lowest_bit(candidates);
      if (size <= 3 || same_bytes(here + lane, pattern.data(), size)) return at + lane;
    }
  }
  return std::string_view::npos;
}

std::size_t count_byte(std::string_view text, char byte) {
  const Bytes value = splat(byte);
  std::size_t total = 0;
  std::size_t at = 0;
#pragma GCC unroll 4
  for (; at + width <= text.size(); at += width) {
    total += static_cast<std::size_t>(std::popcount(bits(equal(load(text.data() + at), value))));
  }
  if (at == text.size()) return total;
  const std::uint64_t tail = equal_bits(text, at, value, splat(0));
  return total + static_cast<std::size_t>(std::popcount(tail & simd::low_bits(text.size() - at)));
}

}  // namespace
}  // namespace occur::single::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::single::Kernels&
occur::simd::compiled<occur::single::Kernels, occur::simd::Isa::OCCUR_ISA>() {
  using namespace single::OCCUR_ISA;
  static constexpr single::Kernels table{search, find_short, count_byte};
  return table;
}
