#include "many/filters.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "pages.hpp"

namespace occur::many {

std::size_t Keys::shortest() const {
  std::size_t length = all->longest();
  for (const detail::Key key : chosen) length = std::min<std::size_t>(length, (*all)[key].length);
  return length;
}

Hash::Hash(std::size_t bytes, bool fold, std::size_t slots)
    : masks_{simd::low_bits(8 * bytes), simd::low_bits(8 * (std::max<std::size_t>(bytes, 8) - 8))},
      shift_(std::countl_zero(std::max<std::uint64_t>(slots, 256) - 1)) {
  for (std::uint64_t& mask : masks_) mask &= simd::repeated(fold ? 0xdf : 0xff);
}

Buckets::Buckets(const Keys& keys, std::size_t place_count) : places(place_count) {
  // A short key lets any byte pass at the later places, so short keys are kept together.
  std::vector<detail::Key> order = keys.chosen;
  std::ranges::stable_sort(order, {}, [&](detail::Key key) {
    return std::min<std::size_t>((*keys.all)[key].length, place_count);
  });
  std::vector<std::uint8_t> open(place_count);
  for (std::size_t i = 0; i < order.size(); ++i) {
    const auto bucket = static_cast<std::uint8_t>(1U << (8 * i / order.size()));
    const std::string_view bytes = keys.all->bytes(order[i]);
    for (std::size_t at = 0; at < place_count; ++at) {
      if (at >= bytes.size()) {
        open[at] |= bucket;
        continue;
      }
      places[at].add(bytes[at], bucket);
      if (keys.fold && simd::is_lower(bytes[at]))
        places[at].add(static_cast<char>(bytes[at] ^ 0x20), bucket);
    }
  }
  for (std::size_t at = 0; at < place_count; ++at) {
    if (open[at] != 0) places[at].add_every_byte(open[at]);
  }
}

Grams::Grams(const Keys& keys) : mask(keys.fold ? 0xdfdfdfdf : 0xffffffff), entries(1U << 15) {
  for (const detail::Key key : keys.chosen) {
    const std::string_view bytes = keys.all->bytes(key);
    const std::size_t kind = std::min<std::size_t>((bytes.size() - size) / 2, 2);
    entries[slot(bytes.data(), mask)] |= static_cast<std::uint8_t>(1U << kind);
    if (kind >= 1) entries[slot(&bytes[2], mask)] |= static_cast<std::uint8_t>(4U << kind);
    if (kind == 2) entries[slot(&bytes[4], mask)] |= 32U;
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
