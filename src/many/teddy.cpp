#include "many/teddy.hpp"

#include <algorithm>
#include <utility>

#include "common/utf8.hpp"
#include "platform/compiler.hpp"

namespace occur::many {
namespace {

using detail::Key;

/// The low halves of a key's first eight bytes, the first byte highest. Keys that agree in it, such
/// as the spellings of one name in capitals and small letters, share a bucket at no cost.
std::uint64_t fingerprint(std::string_view key) {
  return platform::byteswap(simd::load_word(key.data(), key.size()) & simd::repeated(0x0f));
}

/// Assigns each key a bucket, so that the buckets have about equal weight. A short key lets any
/// byte pass at the later offsets, so short keys are kept together, and a key's weight doubles for
/// each byte by which it is shorter than five.
std::vector<std::pair<Key, std::size_t>> deal(const KeySet& keys, std::size_t buckets) {
  const auto weight = [&](Key key) {
    return std::size_t{32} >> std::min<std::size_t>(keys.bytes(key).size(), 5);
  };
  const auto kind = [&](Key key) { return std::pair(weight(key), fingerprint(keys.bytes(key))); };
  std::vector<Key> order = keys.chosen;
  std::ranges::sort(order, std::greater(), kind);
  const auto is_new = [&](std::size_t i) { return i == 0 || kind(order[i]) != kind(order[i - 1]); };

  std::size_t bucket = 0;
  std::size_t held = 0;  // the weight in that bucket
  std::size_t left = 0;  // the weight for it and the later ones
  for (std::size_t i = 0; i < order.size(); ++i) left += is_new(i) ? weight(order[i]) : 0;
  std::vector<std::pair<Key, std::size_t>> dealt;
  for (std::size_t i = 0; i < order.size(); ++i) {
    // With no more keys than buckets left, each gets its own.
    const bool is_full = is_new(i) && held * (buckets - bucket) >= left;
    if (i > 0 && bucket + 1 < buckets && (is_full || order.size() - i < buckets - bucket)) {
      left -= std::exchange(held, 0);
      ++bucket;
    }
    held += is_new(i) ? weight(order[i]) : 0;
    dealt.emplace_back(order[i], bucket);
  }
  return dealt;
}

/// Assigns one-byte keys. With a bucket for each high half, two probes test the set exactly.
std::vector<std::pair<Key, std::size_t>> deal_bytes(const KeySet& keys) {
  std::vector<std::pair<Key, std::size_t>> dealt;
  std::size_t bucket = 0;
  for (const Key key : keys.chosen) {
    if (!dealt.empty() && ((keys.bytes(key)[0] ^ keys.bytes(dealt.back().first)[0]) & 0xf0) != 0)
      ++bucket;
    dealt.emplace_back(key, bucket % 8);
  }
  return dealt;
}

/// The low halves of letters tell them apart, so those come first. The lead bytes of UTF-8 are
/// passed over, since a script has only one or two. One or two high halves follow.
Teddy::Probes usual_probes(std::string_view longest_key, std::size_t wanted) {
  Teddy::Probes probes{};
  const auto offsets = static_cast<std::uint8_t>(std::min(longest_key.size(), Teddy::most_offsets));
  for (std::uint8_t offset = 0; offset < offsets && probes.size() + 1 < wanted; ++offset) {
    if (offsets <= 4 || offset + 1 == offsets || utf8::announced_size(longest_key[offset]) == 1)
      probes.add({offset, simd::Half::low});
  }
  for (std::uint8_t offset = 0; offset < std::min<int>(offsets, 2) && probes.size() < wanted;
       ++offset)
    probes.add({offset, simd::Half::high});
  return probes;
}

}  // namespace

std::size_t Teddy::groups_for(const KeySet& keys) {
  constexpr std::size_t fingerprints_in_a_group = 16;  // two for each bucket
  std::vector<std::uint64_t> fingerprints;
  fingerprints.reserve(keys.size());
  for (const Key key : keys.chosen) fingerprints.push_back(fingerprint(keys.bytes(key)));
  std::ranges::sort(fingerprints);
  const std::size_t distinct = fingerprints.size() - std::ranges::unique(fingerprints).size();
  return (distinct + fingerprints_in_a_group - 1) / fingerprints_in_a_group;
}

Teddy::Teddy(const KeySet& keys) {
  const std::size_t offsets = std::min(keys.longest(), Teddy::most_offsets);
  const std::size_t group_count = std::min(groups_for(keys), most_groups);
  std::array<std::string_view, most_groups> longest;
  std::array<std::size_t, 8 * most_groups> shortest;
  shortest.fill(offsets);
  for (const auto& [key, bucket] : offsets == 1 ? deal_bytes(keys) : deal(keys, 8 * group_count)) {
    if (bucket / 8 == groups.size()) groups.emplace_back(offsets);
    const auto bit = static_cast<std::uint8_t>(1U << bucket % 8);
    const std::string_view bytes = keys.bytes(key).substr(0, offsets);
    for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
      simd::ByteTable& table = groups[bucket / 8][offset];
      table.add(bytes[offset], bit);
      if (keys.fold && simd::is_lower(bytes[offset]))
        table.add(static_cast<char>(bytes[offset] ^ 0x20), bit);
    }
    for (; shortest[bucket] > bytes.size(); --shortest[bucket])
      groups[bucket / 8][shortest[bucket] - 1].add_every_byte(bit);
    if (bytes.size() > longest[bucket / 8].size()) longest[bucket / 8] = bytes;
  }
  // A probe passes about a tenth of a text for a bucket of one key, and a fifth for a bucket of
  // two. So five probes for the first and seven for the second both leave about one start in 10^5.
  for (std::size_t group = 0; group < groups.size(); ++group)
    usual[group] = usual_probes(longest[group], keys.size() <= 8 ? 5 : 7);
}

}  // namespace occur::many
