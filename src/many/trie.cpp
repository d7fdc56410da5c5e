#include "many/trie.hpp"

#include <algorithm>
#include <span>

#include "counting_sort.hpp"
#include "platform/pages.hpp"

namespace occur::many {
namespace {

/// A key on its way down the trie.
struct Walker {
  detail::Key key;
  std::uint32_t left;  // bytes still to walk
  std::uint32_t node;
  std::uint8_t label;
};

void sort_by_label(std::span<Walker> walkers, std::vector<Walker>& spare) {
  // A counting sort pays for its 256 counters only on a long list.
  if (walkers.size() < 64) {
    std::ranges::sort(walkers, {}, &Walker::label);
    return;
  }
  spare.assign(walkers.begin(), walkers.end());
  std::array<std::uint32_t, 256> ends{};
  counting_sort(spare, walkers.data(), ends, [](const Walker& walker) { return walker.label; });
}

}  // namespace

ByteClasses::ByteClasses(const detail::Dictionary& keys, bool fold_ascii) {
  std::array<std::size_t, 256> uses{};
  for (const char byte : keys.all_bytes()) ++uses[static_cast<std::uint8_t>(byte)];
  std::array<std::uint8_t, 256> order{};
  std::size_t used = 0;
  for (std::size_t byte = 0; byte < uses.size(); ++byte) {
    if (uses[byte] > 0) order[used++] = static_cast<std::uint8_t>(byte);
  }
  const std::span commonest_first(order.data(), used);
  std::ranges::sort(commonest_first, std::greater(), [&](std::uint8_t byte) { return uses[byte]; });
  // The unused bytes come first, since texts are full of them.
  has_unused = used < uses.size();
  count = has_unused ? 1 : 0;
  for (const std::uint8_t byte : commonest_first) table[byte] = static_cast<std::uint8_t>(count++);
  if (fold_ascii) std::copy_n(&table['a'], 26, &table['A']);
}

Trie::Trie(const detail::Dictionary& keys, const ByteClasses& classes) {
  const std::size_t most_nodes = keys.all_bytes().size() + 2;
  detail::reserve_table(label, most_nodes);
  detail::reserve_table(first_child, most_nodes);
  detail::reserve_table(key, most_nodes);
  label.push_back(0);
  key.push_back(detail::no_key);

  std::vector<Walker> walkers(keys.size());
  std::vector<Walker> spare;
  for (detail::Key i = 0; i < keys.size(); ++i) walkers[i] = {i, keys[i].length, 0, 0};
  while (!walkers.empty()) {  // one level a round; the walkers are in the order of their nodes
    for (Walker& walker : walkers) walker.label = classes.of(keys.bytes(walker.key)[--walker.left]);
    auto kept = walkers.begin();
    for (auto first = walkers.begin(); first != walkers.end();) {
      const std::uint32_t parent = first->node;
      const auto last =
          std::find_if(first, walkers.end(), [&](const Walker& w) { return w.node != parent; });
      if (last - first > 1) sort_by_label({first, last}, spare);
      while (first_child.size() <= parent) first_child.push_back(size());
      for (; first != last; ++first) {
        if (size() == first_child.back() || label.back() != first->label) {
          label.push_back(first->label);
          key.push_back(detail::no_key);
        }
        if (first->left == 0) {
          key.back() = first->key;
        } else {
          *kept++ = {first->key, first->left, size() - 1, 0};
        }
      }
    }
    walkers.erase(kept, walkers.end());
  }
  first_child.resize(size() + 1, size());
}

}  // namespace occur::many
