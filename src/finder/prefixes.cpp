#include "finder/prefixes.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>
#include <utility>

namespace occur::detail {

/// Adds the child of `parent` for a byte. Returns false if no key continues with that byte.
bool Prefixes::add_node(NodeId parent, std::uint8_t byte) {
  const Prefix& prefix = nodes_[parent];
  const auto keys = std::ranges::equal_range(
      std::views::iota(prefix.first_longer(), prefix.last), byte, {},
      [&](Key key) { return static_cast<std::uint8_t>(keys_.bytes(key)[prefix.length]); });
  if (keys.empty()) return false;
  const std::uint32_t length = prefix.length + 1;
  const Key key = keys_[keys.front()].length == length ? keys.front() : prefix.key;
  nodes_.push_back({length, keys.front(), keys.back() + 1, key, parent, byte});
  return true;
}

/// Links each new node to the next, and the last to `known`. Returns the first new node, which is
/// the longest. The nodes become reachable only here, so running out of memory never leaves a
/// half-made node in use.
Prefixes::NodeId Prefixes::link_up(NodeId first_new, NodeId known) {
  for (auto node = static_cast<NodeId>(nodes_.size()); node-- > first_new; known = node) {
    Prefix& prefix = nodes_[node];
    assert(nodes_[known].length < prefix.length);
    prefix.link = known;
    prefix.gap = is_in_gap(first_in_gap(node), node) ? node : nodes_[known].gap;
    NodeId& slot =
        prefix.parent == root ? root_children_[prefix.byte] : nodes_[prefix.parent].child;
    prefix.sibling = std::exchange(slot, node);
  }
  return known;
}

std::uint32_t Prefixes::lowest_longer(NodeId node) {
  Prefix& prefix = nodes_[node];
  if (prefix.lowest_longer != no_key) return prefix.lowest_longer;
  take_steps(prefix.last - prefix.first);
  for (Key key = prefix.first_longer(); key < prefix.last; ++key)
    prefix.lowest_longer = std::min(prefix.lowest_longer, keys_[key].number);
  return prefix.lowest_longer;
}

}  // namespace occur::detail
