#include "many/key_table.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <ranges>
#include <utility>
#include "counting_sort.hpp"

namespace occur::many {
namespace {

using detail::Key;

/// The length of the prefix that all keys share. They are sorted, so it is enough to compare the
/// first with the last.
std::size_t shared_prefix(const KeySet& keys) {
  const std::string_view first = keys.bytes(keys.chosen.front());
  return static_cast<std::size_t>(std::ranges::mismatch(first, keys.bytes(keys.chosen.back())).in1 -
                                  first.begin());
}

}  // namespace

KeyTable::KeyTable(const KeySet& keys) {
  items_.reserve(keys.size());
  std::vector<Pending> queue{{keys, 0, 0}};
  for (std::size_t i = 0; i < queue.size(); ++i) add_level(Pending(std::move(queue[i])), queue);
}

void KeyTable::add_level(const Pending& pending, std::vector<Pending>& queue) {
  constexpr std::size_t hashed_bytes = 16;
  constexpr std::size_t most_in_a_slot = 3;  // comparing so many heads beats another level
  constexpr int deepest = 6;                 // bounds the levels that one lookup visits
  static_assert(hashed_bytes <= detail::Dictionary::padding);
  const KeySet& keys = pending.keys;
  // The outermost level hashes the first bytes, which can always be read.
  const std::size_t passed = levels_.empty() ? 0 : std::max(pending.hashed, shared_prefix(keys));
  const std::size_t end = std::min(keys.shortest(), passed + hashed_bytes);
  const std::size_t offset = end - std::min(end, hashed_bytes);
  // Every level has at least two slots for each key. The outermost has up to 32 while it stays
  // small enough for the cache, so that most false candidates find an empty slot.
  const std::size_t slots = std::min<std::size_t>(32 * keys.size(), levels_.empty() ? 8192 : 0);
  const Hash hash(end - offset, keys.fold, std::max(2 * keys.size(), slots));
  levels_.push_back({hash, static_cast<std::uint32_t>(offset),
                     static_cast<std::uint32_t>(slot_begin_.size() - 1)});

  // Most slots of a small table are empty, so the loop below visits only those that have keys. It
  // notes each slot's size, and the running sums of the sizes then give the slots' bounds.
  const auto slot_of_key = [&](Key key) { return hash.of(keys.bytes(key).data() + offset); };
  const std::size_t first_slot = slot_begin_.size() - 1;
  slot_begin_.resize(slot_begin_.size() + hash.slots());
  const std::span<std::uint32_t> sizes = std::span(slot_begin_).subspan(first_slot + 1);
  std::vector<Key> sorted(keys.size());
  std::vector<std::uint32_t> ends(sizes.size());
  counting_sort(keys.chosen, sorted.data(), ends, slot_of_key);

  for (std::size_t first = 0; first < sorted.size();) {
    const std::size_t slot = slot_of_key(sorted[first]);
    std::span<Key> own = std::span(sorted).first(ends[slot]).subspan(first);
    first = ends[slot];
    const std::size_t items_before = items_.size();
    if (own.size() > most_in_a_slot && pending.depth < deepest) {
      const auto is_longer = [&](Key key) { return keys.bytes(key).size() > end; };
      std::vector<Key> longer;
      std::ranges::copy_if(own, std::back_inserter(longer), is_longer);
      if (longer.size() > 1) {
        items_.push_back({0, static_cast<Key>(queue.size()), 0});
        queue.push_back({{keys.all, std::move(longer), keys.fold}, end, pending.depth + 1});
        own = {own.begin(), std::ranges::remove_if(own, is_longer).begin()};
      }
    }
    // Of two keys that match one text, one is a prefix of the other and sorts before it.
    for (const Key key : std::views::reverse(own)) {
      const std::string_view bytes = keys.bytes(key);
      items_.push_back({simd::load_word(bytes.data(), bytes.size()), key,
                        static_cast<std::uint32_t>(bytes.size())});
    }
    sizes[slot] = static_cast<std::uint32_t>(items_.size() - items_before);
  }
  const std::span<std::uint32_t> bounds = std::span(slot_begin_).subspan(first_slot);
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
}

}  // namespace occur::many
