// The Aho-Corasick automaton that reads forwards, for the end of a text that is still growing. A
// node is a prefix of a key, and its link leads to its longest proper suffix that is one too.
//
// It departs from the textbook twice:
//  1. A node is made when a text first reaches it. So there is no set-up, and all calls together
//     take time linear in the bytes that they read and the keys.
//  2. It tells which prefixes a byte does not extend, even those that the links would pass over.
//     Each belongs to another start of the text, so that costs one step for each start.
//
// Example: the keys are "abc" and "b", and the text so far is "ab". That node links to "b". The
// byte 'c' leads to "abc", which links to the root. So "b" has ended: it lies in the gap of "abc".
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <vector>

#include "dictionary.hpp"
#include "steps.hpp"

namespace occur::detail {

/// Each thread needs its own Prefixes, since reading adds nodes. It borrows the keys.
class Prefixes {
 public:
  using NodeId = std::uint32_t;
  static constexpr NodeId root = 0;

  struct Prefix {
    [[nodiscard]] bool is_key() const { return key == first; }
    /// The keys [first_longer(), last) extend it.
    [[nodiscard]] Key first_longer() const { return is_key() ? first + 1 : first; }

    std::uint32_t length;
    Key first;  // the keys [first, last) start with it
    Key last;
    Key key;  // the longest key that it starts with, or no_key
    NodeId parent;
    std::uint8_t byte = 0;  // the last byte of the prefix
    NodeId link = root;
    NodeId gap = root;  // the first node with a gap, among this one and those its links lead to
    NodeId child = root;
    NodeId sibling = root;
    std::uint32_t lowest_longer = no_key;  // the answer of lowest_longer(), once it is known
  };

  explicit Prefixes(const Dictionary& keys)
      : keys_(keys), nodes_{{0, 0, keys.size(), no_key, root}} {}

  const Prefix& operator[](NodeId node) const { return nodes_[node]; }

  /// The node for the text of `from` and one more byte. Calls `on_end` with each nonempty prefix
  /// that ends that text, and that the byte does not extend.
  NodeId extend(NodeId from, std::uint8_t byte, auto on_end) {
    if (from == root && begins_no_key_[byte]) return root;
    const auto first_new = static_cast<NodeId>(nodes_.size());
    NodeId known = root;
    for (NodeId node = from; (known = child_of(node, byte)) == root; node = nodes_[node].link) {
      if (node == root) {
        if (!begins_no_key_[byte]) begins_no_key_[byte] = !add_node(root, byte);
        break;
      }
      if (!add_node(node, byte)) on_end(nodes_[node]);
    }
    for (NodeId node = nodes_[known].gap; node != root; node = nodes_[nodes_[node].link].gap) {
      for (NodeId ended = first_in_gap(node); is_in_gap(ended, node); ended = nodes_[ended].link) {
        take_steps(1);
        on_end(nodes_[ended]);
      }
    }
    return first_new == nodes_.size() ? known : link_up(first_new, known);
  }

  /// The lowest number of a pattern that starts with the prefix and is longer, or no_key.
  std::uint32_t lowest_longer(NodeId node);

 private:
  /// Returns the root if that child has not been made.
  [[nodiscard]] NodeId child_of(NodeId parent, std::uint8_t byte) const {
    take_steps(1);
    if (parent == root) return root_children_[byte];
    NodeId child = nodes_[parent].child;
    while (child != root && nodes_[child].byte != byte) child = nodes_[child].sibling;
    return child;
  }
  bool add_node(NodeId parent, std::uint8_t byte);
  NodeId link_up(NodeId first_new, NodeId known);

  // A node's gap holds the suffixes of its parent that are too long to be its link's parent.
  [[nodiscard]] NodeId first_in_gap(NodeId node) const { return nodes_[nodes_[node].parent].link; }
  [[nodiscard]] bool is_in_gap(NodeId suffix, NodeId node) const {
    return suffix != root && nodes_[suffix].length >= nodes_[nodes_[node].link].length;
  }

  const Dictionary& keys_;
  std::vector<Prefix> nodes_;
  // Most bytes of a text are looked up at the root, so it has tables.
  std::array<NodeId, 256> root_children_{};
  std::bitset<256> begins_no_key_;  // the bytes that are known to begin no key
};

}  // namespace occur::detail
