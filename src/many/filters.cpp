#include "many/filters.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "pages.hpp"

namespace occur::many {

std::size_t Keys::shortest() const {
  std::size_t length = all->longest();
  for (const detail::Key key : chosen) length = std::min<std::size_t>(length, (*all)[key].length);
  return length;
}

std::size_t Keys::longest() const {
  std::size_t length = 0;
  for (const detail::Key key : chosen) length = std::max<std::size_t>(length, (*all)[key].length);
  return length;
}

Hash::Hash(std::size_t bytes, bool fold, std::size_t slots)
    : masks_{simd::low_bits(8 * bytes), simd::low_bits(8 * (std::max<std::size_t>(bytes, 8) - 8))},
      shift_(std::countl_zero(std::max<std::uint64_t>(slots, 256) - 1)) {
  for (std::uint64_t& mask : masks_) mask &= simd::repeated(fold ? 0xdf : 0xff);
}

Buckets::Buckets(const Keys& keys, std::size_t places, std::size_t group_count)
    : groups(group_count, Group(places)) {
  // A short key lets any byte pass at the later places. So short keys are kept together, and each
  // byte that one lacks doubles its share of a bucket.
  const auto weight = [&](detail::Key key) {
    return std::size_t{1} << (places - std::min<std::size_t>((*keys.all)[key].length, places));
  };
  std::vector<detail::Key> order = keys.chosen;
  std::ranges::sort(order, std::greater(),
                    [&](detail::Key key) { return std::pair(weight(key), key); });
  std::size_t number = 0;  // of the bucket being filled
  std::size_t held = 0;    // the weight in it
  std::size_t left = 0;    // the weight for it and the later ones
  for (const detail::Key key : order) left += weight(key);
  for (const detail::Key key : order) {
    if (held * (8 * group_count - number) >= left) {
      left -= std::exchange(held, 0);
      ++number;
    }
    held += weight(key);
    const auto bucket = static_cast<std::uint8_t>(1U << number % 8);
    const std::string_view bytes = keys.all->bytes(key);
    for (std::size_t at = 0; at < places; ++at) {
      simd::ByteTable& table = groups[number / 8][at];
      if (at >= bytes.size()) {
        table.add_every_byte(bucket);
        continue;
      }
      table.add(bytes[at], bucket);
      if (keys.fold && simd::is_lower(bytes[at]))
        table.add(static_cast<char>(bytes[at] ^ 0x20), bucket);
    }
  }
}

Grams::Grams(const Keys& keys) : mask(keys.fold ? 0xdfdfdfdf : 0xffffffff), entries(1U << 14) {
  for (const detail::Key key : keys.chosen) {
    for (std::size_t side = 0; side < 2; ++side) {
      const std::string_view bytes = keys.all->bytes(key).substr(1 - side);
      const std::size_t kind = std::min<std::size_t>((bytes.size() - 4) / 2, 2);
      const auto mark = [&](std::size_t at, unsigned bit) {
        reinterpret_cast<std::uint8_t*>(&entries[slot(&bytes[at], mask)])[side] |=
            static_cast<std::uint8_t>(bit);
      };
      mark(0, 1U << kind);
      if (kind >= 1) mark(2, 4U << kind);
      if (kind == 2) mark(4, 32);
    }
  }
}

/// Samples are long enough to be rare among the keys' pieces, and the stride takes what is left.
Samples::Shape::Shape(const Keys& keys) {
  std::array<bool, 256> used{};
  for (const char byte : keys.all->all_bytes().substr(0, 4096))
    used[static_cast<std::uint8_t>(byte)] = true;
  constexpr double letters_of_text = 10;  // its bytes say no more than so many even ones
  const double letters =
      std::clamp(static_cast<double>(std::ranges::count(used, true)), 2.0, letters_of_text);
  const double needed =
      std::log(4000.0 * static_cast<double>(keys.chosen.size())) / std::log(letters);
  const std::size_t shortest = keys.shortest();
  const std::size_t least =
      std::min({static_cast<std::size_t>(needed) + 1, shortest, std::size_t{16}});
  stride = std::bit_floor(std::min<std::size_t>(shortest - least + 1, 8));
  size = std::min<std::size_t>(shortest - stride + 1, least <= 8 ? 8 : 16);
}

Samples::Samples(const Keys& keys, Shape shape)
    : stride(shape.stride),
      // A sparse table lets fewer starts pass, but a large one should stay near the cache.
      hash(shape.size, keys.fold,
           std::max(32 * keys.chosen.size(),
                    std::min(1024 * keys.chosen.size(), (std::size_t{1} << 21) / stride))) {
  detail::reserve_table(entries, hash.slots() * stride / 8);
  entries.resize(hash.slots() * stride / 8);
  for (const detail::Key key : keys.chosen) {
    for (std::size_t start = 0; start < stride; ++start) {
      const std::size_t bit = hash.of(&keys.all->bytes(key)[stride - 1 - start]) * stride + start;
      entries[bit / 8] |= static_cast<std::uint8_t>(1U << bit % 8);
    }
  }
}

}  // namespace occur::many
