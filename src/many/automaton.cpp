#include "many/automaton.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "platform/pages.hpp"
#include "steps.hpp"

namespace occur::many {
namespace {

/// Rows trade memory for speed, and more walks hide more cache misses but need more registers. Both
/// limits come from the benchmarks with 10,000 and 100,000 patterns.
constexpr std::size_t most_row_bytes = std::size_t{32} << 20;
constexpr std::size_t interleaved = 16;

/// A lane is the part of the text that one walk covers. Its usual length is not a power of two,
/// which would map all lanes to one cache set. It is a compile-time constant so that the lanes need
/// no registers for their addresses.
constexpr std::integral_constant<std::size_t, 1008> usual_lane;

}  // namespace

Automaton::Automaton(const detail::Dictionary& keys, bool fold_ascii)
    : classes_(keys, fold_ascii),
      trie_(keys, classes_),
      longest_(keys.longest()),
      row_size_(static_cast<std::uint32_t>((classes_.count + 3) / 2 * 2)),
      row_count_(std::min(trie_.size(), std::uint32_t{most_row_bytes / sizeof(State)} / row_size_)),
      rows_end_(row_count_ * row_size_) {
  detail::reserve_table(rows_, rows_end_);
  detail::reserve_table(failure_, trie_.size());
  failure_.resize(trie_.size());
  // A child's failure link extends a suffix of its parent. Nodes are numbered level by level, so
  // the links and rows that this needs are ready.
  for (std::uint32_t node = 0; node < trie_.size(); ++node) {
    for (std::uint32_t child = trie_.first_child[node];
         node > 0 && child < trie_.first_child[node + 1]; ++child) {
      const State link = failure_[child] = next(failure_[node], trie_.label[child]);
      assert(node_of(link) < child);
      if (link % 2 == 1 && trie_.key[child] == detail::no_key)
        trie_.key[child] = trie_.key[node_of(link)];
    }
    if (node < row_count_) add_row(node);
  }
}

void Automaton::add_row(std::uint32_t node) {
  assert(rows_.size() == std::size_t{node} * row_size_ && failure_[node] < rows_end_);
  rows_.resize(rows_.size() + row_size_);
  std::uint32_t* const row = &rows_[state_of(node)];
  if (node > 0) std::copy_n(&rows_[failure_[node]], row_size_ - 1, row);
  row[0] = trie_.key[node];
  for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
       ++child) {
    row[1 + trie_.label[child]] = state_of(child);
  }
}

[[gnu::noinline]] Automaton::State Automaton::next(State state, std::uint8_t label) const {
  while (state >= rows_end_) {
    const std::uint32_t node = rowless_node(state);
    for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
         ++child) {
      if (trie_.label[child] == label) return state_of(child);
    }
    state = failure_[node];
  }
  return rows_[state + 1 + label];
}

/// Writes the states of `length` positions for each lane. A state depends on at most `longest_`
/// bytes, so each lane first reads that far past its end.
template <std::size_t lanes>
void Automaton::walk_lanes(std::string_view text, auto length, State* states) const {
  assert(length > 0 && lanes * length <= text.size());
  std::array<State, lanes> last{};
  const std::size_t reach = std::min(longest_, text.size() - (length - 1));
  detail::take_steps(lanes * (length + reach));
  for (std::size_t ahead = reach; ahead-- > 0;) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const std::size_t at = (lane + 1) * length - 1 + ahead;
      if (at < text.size()) last[lane] = next(last[lane], classes_.of(text[at]));
    }
  }
  for (std::size_t lane = 0; lane < lanes; ++lane) states[(lane + 1) * length - 1] = last[lane];
  const std::uint32_t* const transitions = rows_.data() + 1;
  const State rows_end = rows_end_;
  // A walk moves left, so a position's state follows from that of the position on its right.
  const auto step_lane = [&](const char* byte, State* here) {
    const State state = here[1];
    const std::uint8_t label = classes_.of(*byte);
    if (state < rows_end) [[likely]] {
      *here = transitions[std::size_t{state} + label];
    } else {
      *here = next(state, label);
    }
  };
  [&]<std::size_t... lane>(std::index_sequence<lane...> /*unrolled*/) {
    for (std::size_t i = length - 1; i-- > 0;)
      (step_lane(text.data() + i + lane * length, states + i + lane * length), ...);
  }(std::make_index_sequence<lanes>());
}

std::size_t Automaton::stretch() const {
  // With four times the longest key in a lane, reading past its end adds at most a quarter.
  return interleaved * std::max(usual_lane(), 4 * longest_);
}

void Automaton::walk(std::string_view text, std::span<State> states) const {
  assert(states.size() <= text.size());
  std::size_t length = states.size() / interleaved;
  // Lanes that are a multiple of 512 states (2 KiB) apart would compete for the same cache sets.
  // 16 states are one cache line.
  if (length % 512 == 0 && length > 0) length -= 16;
  // The interleaved walks cover this many positions, and a single walk covers the rest.
  const std::size_t in_lanes = length > longest_ ? length * interleaved : 0;
  if (in_lanes > 0 && length == usual_lane) {
    walk_lanes<interleaved>(text, usual_lane, states.data());
  } else if (in_lanes > 0) {
    walk_lanes<interleaved>(text, length, states.data());
  }
  if (in_lanes < states.size())
    walk_lanes<1>(text.substr(in_lanes), states.size() - in_lanes, &states[in_lanes]);
}

std::size_t Automaton::scan_few(std::string_view text, detail::Hit* hits) const {
  assert(text.size() <= few_bytes);
  detail::take_steps(text.size());
  // The walk meets the hits in reverse order. In `met`, the field `key` holds the state.
  std::array<detail::Hit, few_bytes + 1> met;
  std::size_t count = 0;
  State state = 0;
  for (std::size_t at = text.size(); at-- > 0; count += state % 2) {
    state = step(state, text[at]);
    met[count] = {static_cast<std::uint32_t>(at), state};
  }
  for (std::size_t i = 0; i < count; ++i)
    hits[count - 1 - i] = {met[i].start, longest_key(met[i].key)};
  return count;
}

/// Walks over ranges that double in length, so an early hit ends the search early. Each range also
/// reads up to the longest key's length past its end. It gives up after the range of 256 starts,
/// where interleaved walks begin to pay; and where a very long key might make it read far.
detail::Lead Automaton::lead(std::string_view text, std::size_t from) const {
  const std::size_t reach = longest_ <= detail::short_stretch ? longest_ : 64;
  for (std::size_t length = 16; length <= 256 && from < text.size(); length *= 2) {
    const std::size_t to = std::min(text.size(), from + length);
    // No key reaches further than the longest, nor over a byte that none of them has.
    const std::size_t limit = std::min(text.size(), to - 1 + reach);
    std::size_t at = to;
    while (at < limit && (!classes_.has_unused || classes_.of(text[at]) != 0)) ++at;
    detail::take_steps(at - from);
    if (reach < longest_ && at == to - 1 + reach) break;

    State state = 0;
    State earliest = 0;
    std::size_t start = to;
    while (at-- > from) {  // without a branch on what it meets
      state = step(state, text[at]);
      earliest = state % 2 == 1 ? state : earliest;
      start = state % 2 == 1 ? at : start;
    }
    if (start < to) return {start, longest_key(earliest)};
    from = to;
  }
  return {from, detail::no_key};
}

}  // namespace occur::many
