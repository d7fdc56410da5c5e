#include "many/automaton.hpp"

#include <algorithm>
#include <array>

#include "pages.hpp"

namespace occur::many {
namespace {

/// Both set by the cells with 10,000 and 100,000 words.
constexpr std::size_t most_row_bytes = std::size_t{32} << 20;
constexpr std::size_t interleaved = 16;

}  // namespace

Automaton::Automaton(const detail::Dictionary& keys, bool fold_ascii)
    : classes_(keys, fold_ascii),
      trie_(keys, classes_),
      longest_(keys.longest()),
      row_size_(static_cast<std::uint32_t>(classes_.count + 1)),
      row_count_(std::min(trie_.size(), std::uint32_t{most_row_bytes / sizeof(State)} / row_size_)),
      rows_end_(row_count_ * row_size_) {
  detail::reserve_table(rows_, rows_end_);
  detail::reserve_table(border_, trie_.size());
  border_.resize(trie_.size());
  // As in the prefix function, a child's border extends a border of its parent.
  for (std::uint32_t node = 0; node < trie_.size(); ++node) {
    if (node > 0 && trie_.key[node] == detail::no_key) trie_.key[node] = longest_key(border_[node]);
    if (node < row_count_) add_row(node);
    if (node == 0) continue;
    for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
         ++child) {
      border_[child] = next(border_[node], trie_.label[child]);
    }
  }
}

void Automaton::add_row(std::uint32_t node) {
  rows_.resize(rows_.size() + row_size_);
  std::uint32_t* const row = &rows_[state_of(node)];
  if (node > 0) std::copy_n(&rows_[border_[node]], row_size_, row);
  row[0] = trie_.key[node];
  for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
       ++child) {
    row[1 + trie_.label[child]] = state_of(child);
  }
}

Automaton::State Automaton::next(State state, std::uint8_t label) const {
  while (state >= rows_end_) {
    const std::uint32_t node = rowless_node(state);
    for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
         ++child) {
      if (trie_.label[child] == label) return state_of(child);
    }
    state = border_[node];
  }
  return rows_[state + 1 + label];
}

/// Each lane does `length` places, after it has read the bytes that a key from there can reach.
template <std::size_t lanes>
void Automaton::walk_lanes(std::string_view text, std::size_t length, detail::Key* found) const {
  std::array<State, lanes> states{};
  for (std::size_t ahead = longest_; ahead-- > 0;) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const std::size_t at = (lane + 1) * length - 1 + ahead;
      if (at < text.size()) states[lane] = next(states[lane], classes_.of(text[at]));
    }
  }
  const std::uint32_t* const rows = rows_.data();
  const State rows_end = rows_end_;
  for (std::size_t i = length - 1; i > 0; --i) {
#pragma GCC unroll 16
    for (std::size_t lane = 0, at = i; lane < lanes; ++lane, at += length) {
      const State state = states[lane];
      const std::uint8_t label = classes_.of(text[at - 1]);
      if (state < rows_end) [[likely]] {
        found[at] = rows[state];
        states[lane] = rows[std::size_t{state} + 1 + label];
      } else {
        found[at] = longest_key(state);
        states[lane] = next(state, label);
      }
    }
  }
  for (std::size_t lane = 0; lane < lanes; ++lane) found[lane * length] = longest_key(states[lane]);
}

std::size_t Automaton::walk(std::string_view text, std::span<detail::Key> found) const {
  std::size_t length = found.size() / interleaved;
  if (length % 512 == 0 && length > 0) length -= 16;  // or the lanes share a set of the cache
  const std::size_t shared = length > longest_ ? length * interleaved : 0;
  if (shared > 0) walk_lanes<interleaved>(text, length, found.data());
  if (shared < found.size())
    walk_lanes<1>(text.substr(shared), found.size() - shared, &found[shared]);
  return found.size() + (shared > 0 ? interleaved + 1 : 1) * longest_;
}

}  // namespace occur::many
