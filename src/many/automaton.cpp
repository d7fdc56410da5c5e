#include "many/automaton.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <type_traits>

#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "steps.hpp"
#include "thresholds.hpp"

namespace occur::many {
namespace {

/// Rows of transitions trade memory for speed. More lanes hide more cache misses, until their own
/// texts and states crowd the cache. Both limits come from the benchmarks with 10,000 and 100,000
/// patterns.
constexpr std::size_t most_row_bytes = std::size_t{32} << 20;
constexpr std::integral_constant<std::size_t, 32> most_lanes;

/// A lane is the part of the text that one walk covers. Its usual length is not a power of two,
/// which would map all lanes to one cache set. It is a compile-time constant so that the lanes need
/// no registers for their addresses.
constexpr std::integral_constant<std::size_t, 496> usual_lane;

}  // namespace

Automaton::Automaton(const detail::Dictionary& keys, bool fold_ascii)
    : classes_(keys, fold_ascii),
      trie_(keys, classes_),
      longest_(keys.longest()),
      row_size_(static_cast<std::uint32_t>((classes_.count + 2) / 2 * 2)),
      row_reciprocal_((std::uint64_t{1} << 32) / row_size_ + 1),
      row_count_(std::min(trie_.size(), std::uint32_t{most_row_bytes / sizeof(State)} / row_size_)),
      rows_end_(row_count_ * row_size_) {
  detail::reserve_table(rows_, rows_end_);
  detail::resize_table(failure_, trie_.size());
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
  for (std::uint32_t child = trie_.first_child[node]; child < trie_.first_child[node + 1];
       ++child) {
    row[trie_.label[child]] = state_of(child);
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
  return rows_[state + label];
}

/// Writes the states of `length` positions for each lane. A state depends on at most `longest_`
/// bytes, so each lane first reads that far past its end.
void Automaton::walk_lanes(std::string_view text, auto lanes, auto length, State* states) const {
  assert(lanes <= most_lanes && length > longest_ && lanes * length + longest_ <= text.size());
  detail::take_steps(detail::Path::lanes, lanes * (length + longest_));
  const std::uint32_t* const rows = rows_.data();
  const State rows_end = rows_end_;
  // A walk moves left, so a position's state follows from that on its right. Large rows miss the
  // cache, so each lane's next entry is prefetched, and has arrived when the lane has its next
  // turn.
  const auto take_turns = [&](auto prefetches, const char* byte, const State* right, State* here) {
    const std::size_t count = lanes;
#pragma GCC unroll 32
    for (std::size_t lane = 0; lane < count; ++lane) {
      const std::size_t at = lane * length;
      const std::uint8_t label = classes_.of(byte[at]);
      State state = right[at];
      if (state < rows_end) [[likely]] {
        state = rows[std::size_t{state} + label];
      } else {
        state = next(state, label);
      }
      here[at] = state;
      if (prefetches)
        platform::prefetch(rows, sizeof(State) * (state + classes_.of((byte - 1)[at])));
    }
  };
  // The states past a lane's end are not needed, so they are all written to its last position.
  State* const last = states + length - 1;
  for (std::size_t lane = 0; lane < lanes; ++lane) last[lane * length] = 0;
  for (std::size_t ahead = longest_; ahead-- > 0;)
    take_turns(std::true_type(), &text[length - 1 + ahead], last, last);
  std::size_t at = length - 1;
  while (sizeof(State) * rows_end > detail::most_cached_row_bytes && at > 1) {
    --at;
    take_turns(std::true_type(), &text[at], states + at + 1, states + at);
  }
  while (at-- > 0) take_turns(std::false_type(), &text[at], states + at + 1, states + at);
}

std::size_t Automaton::stretch() const {
  // With four times the longest key in a lane, reading past its end adds at most a quarter.
  return most_lanes * std::max(usual_lane(), 4 * longest_);
}

void Automaton::walk(std::string_view text, std::span<State> states) const {
  assert(states.size() <= text.size());
  const std::size_t room = std::min(states.size(), text.size() - std::min(text.size(), longest_));
  const std::size_t lanes = std::min(most_lanes(), room / (2 * longest_ + 2));
  std::size_t in_lanes = 0;
  if (lanes > 1 && detail::is_open(detail::Path::lanes)) {
    std::size_t length = room / lanes;
    // Lanes that are a multiple of 128 states apart would compete for the same cache sets.
    if (length % 128 == 0) --length;
    if (lanes == most_lanes() && length == usual_lane()) {
      walk_lanes(text, most_lanes, usual_lane, states.data());
    } else {
      walk_lanes(text, lanes, length, states.data());
    }
    in_lanes = lanes * length;
  }
  if (in_lanes == states.size()) return;
  // A single walk covers the rest.
  const std::size_t end = std::min(text.size(), states.size() + longest_);
  detail::take_steps(detail::Path::automaton, end - in_lanes);
  State state = 0;
  for (std::size_t at = end; at-- > states.size();) state = step(state, text[at]);
  for (std::size_t at = states.size(); at-- > in_lanes;) states[at] = state = step(state, text[at]);
}

std::size_t Automaton::scan_few(std::string_view text, detail::Hit* hits) const {
  assert(text.size() <= detail::few_bytes);
  detail::take_steps(detail::Path::few_bytes, text.size());
  // The walk meets the hits in reverse order. In `met`, the field `key` holds the state.
  std::array<detail::Hit, detail::few_bytes + 1> met;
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
/// where lanes begin to pay; and where a very long key might make it read far.
detail::Lead Automaton::lead(std::string_view text) const {
  std::size_t from = 0;
  const std::size_t reach = longest_ <= detail::short_stretch ? longest_ : 64;
  for (std::size_t length = 16; length <= 256 && from < text.size(); length *= 2) {
    const std::size_t to = std::min(text.size(), from + length);
    // No key reaches further than the longest, nor over a byte that none of them has.
    const std::size_t limit = std::min(text.size(), to - 1 + reach);
    std::size_t at = to;
    while (at < limit && (!classes_.has_unused || classes_.of(text[at]) != 0)) ++at;
    detail::take_steps(detail::Path::automaton, at - from);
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
