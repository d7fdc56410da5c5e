// Aho-Corasick: the prefix function on a trie. It is the linear floor under the sieves.
//
// The textbook reads the text forwards, and learns which keys end at each place. This one departs
// from it three times:
//  1. It reads the reversed keys backwards, and learns the longest key that starts at each place.
//     So matches come in order, and a leftmost search never restarts.
//  2. Shallow nodes have a full row of transitions, which saves following their borders.
//  3. Several walks over different parts of the text take turns, so that they wait on memory
//  together.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "engine.hpp"
#include "many/trie.hpp"

namespace occur::many {

class Automaton {
 public:
  Automaton(const detail::Dictionary& keys, bool fold_ascii);

  /// Writes the longest key, or no_key, for each of the first `found.size()` places of the text.
  /// Returns how many bytes it read.
  std::size_t walk(std::string_view text, std::span<detail::Key> found) const;

 private:
  /// For a node with a row, where that starts. The other nodes are numbered on from the last row.
  using State = std::uint32_t;

  [[nodiscard]] State state_of(std::uint32_t node) const {
    return node < row_count_ ? node * row_size_ : node - row_count_ + rows_end_;
  }
  [[nodiscard]] std::uint32_t rowless_node(State state) const {
    return state - rows_end_ + row_count_;
  }
  [[nodiscard]] detail::Key longest_key(State state) const {
    return state < rows_end_ ? rows_[state] : trie_.key[rowless_node(state)];
  }
  [[nodiscard]] State next(State state, std::uint8_t label) const;
  void add_row(std::uint32_t node);

  template <std::size_t lanes>
  void walk_lanes(std::string_view text, std::size_t length, detail::Key* found) const;

  ByteClasses classes_;
  Trie trie_;  // its keys are extended to the longest that each node's string ends with
  std::size_t longest_;
  std::vector<State> border_;  // each node's longest proper suffix that is in the trie
  std::uint32_t row_size_;
  std::uint32_t row_count_;
  State rows_end_;
  std::vector<std::uint32_t> rows_;  // each the longest key, then the next state for each class
};

}  // namespace occur::many
