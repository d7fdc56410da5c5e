#include "many/filters.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "platform/pages.hpp"
#include "thresholds.hpp"

namespace occur::many {
namespace {

/// The size of a LongGrams table. With 256 slots a key, few starts pass by a collision. But the
/// table should stay in the L2 cache, so it grows past `cached` only to keep 32 slots a key.
std::size_t slots_for(std::size_t keys, std::size_t stride) {
  // That is 256 KiB with entries of one bit, and 512 KiB with entries of one byte.
  const std::size_t cached = stride == 1 ? 1U << 21 : 1U << 19;
  return std::max(256 + 32 * keys, std::min(256 * keys, cached));
}

}  // namespace

Grams::Grams(const KeySet& keys, std::size_t step) : stride(step) {
  assert((stride == 1 || stride == 2) && keys.shortest() >= (stride == 1 ? 3U : 5U));
  // If a key has three bytes, only the low four bits of each fourth byte are hashed, and that key
  // is entered for all 16 values. Clearing bit 5 of a byte ignores ASCII case.
  const char blind = keys.fold ? '\xdf' : '\xff';
  const std::array<char, 4> mask{blind, blind, blind, keys.shortest() == 3 ? '\x0f' : blind};
  std::memcpy(&slots.mask, mask.data(), mask.size());
  // A table of 2^14 entries fits in the L1 cache, but many keys would fill it and let most starts
  // pass. At three grams a key, 400 keys fill 7% of it, and 1,500 fill 14% of the next size. It
  // stops at 2^16, since the kernels hold slot numbers in 16 bits. A key of three bytes is entered
  // 16 times, so it counts as 16 keys.
  const auto is_short = [&](detail::Key key) { return keys.bytes(key).size() == 3; };
  const std::size_t load =
      keys.size() + 15 * static_cast<std::size_t>(std::ranges::count_if(keys.chosen, is_short));
  const int bits = load <= 400 ? 14 : load <= 1500 ? 15 : 16;
  slots.shift = 32 - bits;
  entries.resize(stride << bits);

  for (const detail::Key key : keys.chosen) {
    for (std::size_t side = 0; side < stride; ++side) {
      const std::string_view bytes = keys.bytes(key).substr(stride - 1 - side);
      const auto mark = [&](const char* gram, int bit) {
        char& entry = entries[stride * slots.of(gram) + side];
        entry = static_cast<char>(entry | 1 << bit);
      };
      if (bytes.size() == 3) {
        for (char fourth = 0; fourth < 16; ++fourth)
          mark(std::array{bytes[0], bytes[1], bytes[2], fourth}.data(), 0);
      } else if (bytes.size() == 5 && stride == 1) {
        mark(bytes.data(), 6);
        mark(&bytes[1], 7);
      } else {
        const int more_grams = bytes.size() >= 8 ? 2 : bytes.size() >= 6 ? 1 : 0;
        mark(bytes.data(), more_grams);
        if (more_grams >= 1) mark(&bytes[2], 2 + more_grams);
        if (more_grams == 2) mark(&bytes[4], 5);
      }
    }
  }
}

/// First finds the least q at which grams of the text rarely match by chance. The stride is then
/// the largest power of two, up to the eight bits of an entry, that leaves room for such a gram in
/// the shortest key. Last, q grows into the room that remains, up to 8 or 16 bytes.
LongGrams::Shape::Shape(const KeySet& keys) {
  // The start of the keys is enough to estimate their alphabet.
  std::array<bool, 256> used{};
  for (const char byte : keys.all->all_bytes().substr(0, 4096))
    used[static_cast<std::uint8_t>(byte)] = true;
  // Real text is skewed, so it counts as at most this many equally likely letters.
  constexpr double letters_of_text = 10;
  // The aim is one false candidate in this many starts. A random gram equals some key's with
  // probability keys / letters^q, and `needed` is the q at which that meets the aim.
  constexpr double starts_per_candidate = 4000;
  const double letters =
      std::clamp(static_cast<double>(std::ranges::count(used, true)), 2.0, letters_of_text);
  const double needed =
      std::log(starts_per_candidate * static_cast<double>(keys.size())) / std::log(letters);
  const std::size_t shortest = keys.shortest();
  const std::size_t least =
      std::min({static_cast<std::size_t>(needed) + 1, shortest, std::size_t{16}});
  stride = std::bit_floor(std::min<std::size_t>(shortest - least + 1, 8));
  // The step to a stride of 2 halves the time, so it is worth a gram that is one byte short.
  if (stride == 1 && needed < static_cast<double>(shortest) &&
      keys.size() <= detail::most_for_shortened_grams)
    stride = 2;
  size = std::min<std::size_t>(shortest - stride + 1, least <= 8 ? 8 : 16);
}

LongGrams::LongGrams(const KeySet& keys, Shape shape)
    : stride(shape.stride), hash(shape.size, keys.fold, slots_for(keys.size(), stride)) {
  assert(stride <= 8 && stride - 1 + shape.size <= keys.shortest());
  // An entry is a byte, which is fastest to look up. Entries of one bit are packed, to stay cached.
  const std::size_t size = stride == 1 ? hash.slots() / 8 : hash.slots();
  detail::resize_table(entries, size);
  for (const detail::Key key : keys.chosen) {
    for (std::size_t start = 0; start < stride; ++start) {
      const std::size_t slot = hash.of(&keys.bytes(key)[stride - 1 - start]);
      const std::size_t bit = stride == 1 ? slot : 8 * slot + start;
      entries[bit / 8] |= static_cast<std::uint8_t>(1U << bit % 8);
    }
  }
}

}  // namespace occur::many
