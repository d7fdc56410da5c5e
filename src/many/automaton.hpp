// The Aho-Corasick automaton. It takes time linear in the text plus the longest key, whatever the
// text, and space linear in the keys. A node's failure link leads to the longest proper suffix of
// its string that is in the trie: it is the prefix function on a trie.
//
// The textbook automaton reads forwards and finds the keys that end at each position. Here:
//  1. The trie holds the reversed keys and the text is read backwards, which finds the longest key
//     that starts at each position. So hits come in order, and a leftmost search never restarts.
//  2. Shallow nodes have a full row of transitions, as in a DFA. Only the others use failure links.
//  3. Many walks over different parts of the text take turns, so their cache misses overlap.
//
// A state number names a node, and is odd exactly if a key starts at the byte that was just read.
//  - A node with a row: the number is where its row begins in rows_, at node * row_size_, or one
//    later to make it odd. rows_[state + class] is the next state. row_size_ is even, and has a
//    spare entry for the shift by one.
//  - A node without a row: the number is rows_end_ or more. Each such node has two numbers set
//    aside, and uses the even or the odd one.
//
// The keys "b" and "abb" make three byte classes and rows of four entries:
//
//     node      root  b     bb  bba
//     failure   -     root  b   root
//     state     0     5     9   13
//
// A walk over "xabbab", read from the right:
//
//     text      x  a    b   b  a  b
//     state     0  13   9   5  0  5
//     key       -  abb  b   b  -  b
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "hit.hpp"
#include "many/trie.hpp"

namespace occur::many {

class Automaton {
 public:
  Automaton(const detail::Dictionary& keys, bool fold_ascii);

  /// A state number, as described at the top of this file.
  using State = std::uint32_t;

  /// How many starts a caller should give to one call of walk(), which splits them among its walks.
  [[nodiscard]] std::size_t stretch() const;

  /// Writes the state at each of the first `states.size()` positions of the text.
  void walk(std::string_view text, std::span<State> states) const;

  /// Writes the hits of a whole text of up to few_bytes, and returns their number.
  std::size_t scan_few(std::string_view text, detail::Hit* hits) const;

  /// See detail::Engine.
  [[nodiscard]] detail::Lead lead(std::string_view text) const;

  [[nodiscard]] detail::Key longest_key(State state) const { return trie_.key[node_of(state)]; }

 private:
  [[nodiscard]] State state_of(std::uint32_t node) const {
    const State even = node < row_count_ ? node * row_size_ : rows_end_ + 2 * (node - row_count_);
    return even + (trie_.key[node] == detail::no_key ? 0 : 1);
  }
  [[nodiscard]] std::uint32_t rowless_node(State state) const {
    return (state - rows_end_) / 2 + row_count_;
  }
  [[nodiscard]] std::uint32_t node_of(State state) const {
    const auto row = static_cast<std::uint32_t>(state * row_reciprocal_ >> 32);
    assert(state >= rows_end_ || row == state / row_size_);
    return state < rows_end_ ? row : rowless_node(state);
  }
  [[nodiscard]] State next(State state, std::uint8_t label) const;
  [[nodiscard]] State step(State state, char byte) const {
    const std::uint8_t label = classes_.of(byte);
    return state < rows_end_ ? rows_[state + label] : next(state, label);
  }
  void add_row(std::uint32_t node);

  void walk_lanes(std::string_view text, auto lanes, auto length, State* states) const;

  ByteClasses classes_;
  Trie trie_;  // a node without a key of its own inherits that of its failure link
  std::size_t longest_;
  std::vector<State> failure_;  // each node's failure link
  std::uint32_t row_size_;
  std::uint64_t row_reciprocal_;  // in 32 binary places, which spares a division
  std::uint32_t row_count_;
  State rows_end_;
  std::vector<std::uint32_t> rows_;
};

}  // namespace occur::many
