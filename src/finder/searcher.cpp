#include <occur/searcher.hpp>
#include <stdexcept>

#include "finder/searcher_state.hpp"

namespace occur {

Cutting::Cutting(const Finder& finder, std::size_t context) : margin_(finder.margin() + context) {}

Searcher::Searcher(const Finder& finder)
    : state_(std::make_unique<detail::SearcherState>(finder, finder.plan_)) {}
Searcher::Searcher(Searcher&& other) noexcept = default;
Searcher& Searcher::operator=(Searcher&& other) noexcept = default;
Searcher::~Searcher() = default;

void Searcher::start(const Window& window, Cursor from, std::uint64_t to) {
  if (from.start < window.offset) throw std::invalid_argument("the cursor lies before the window");
  state_->forget();
  state_->resume(window, from, to);
}

std::span<const Match> Searcher::next() { return state_->search.next(); }
std::uint64_t Searcher::count() { return state_->search.count(); }
Cursor Searcher::cursor() const { return state_->search.cursor(); }

Cursor Searcher::guess(const Window& window, std::uint64_t start) {
  if (state_->plan->options.mode == Mode::all) return {start};
  // Two leftmost searches that begin at different offsets agree from the first byte that no match
  // of either covers. So a search of the margin usually arrives at the true cursor.
  const std::uint64_t before = state_->cutting.bytes_for({start, start}).begin;
  this->start(window, {std::max(before, window.offset)}, start);
  count();
  return cursor();
}

std::uint64_t Searcher::tally() {
  const detail::Plan& plan = *state_->plan;
  std::vector<std::uint64_t>& by_pattern = state_->by_pattern;
  std::vector<std::uint64_t>& by_key = state_->by_longest_key;
  by_pattern.resize(plan.pattern_count);
  by_key.resize(plan.keys.size());
  std::uint64_t total = 0;
  if (plan.pattern_count == 1) {
    by_pattern[0] += total = count();
    return total;
  }
  state_->search.drain(
      [&](std::size_t /*start*/, detail::Key key) {
        ++by_key[key];
        total += plan.keys.occurrences(key);
      },
      [&](const Match& match) {
        ++by_pattern[match.pattern];
        ++total;
      });
  return total;
}

std::vector<std::uint64_t> Searcher::tallies() const {
  const detail::Dictionary& keys = state_->plan->keys;
  std::vector<std::uint64_t> counts = state_->by_pattern;
  counts.resize(state_->plan->pattern_count);
  // A key also occurs wherever a key that extends it does. Those sort after it, so go backwards.
  std::vector<std::uint64_t> by_key = state_->by_longest_key;
  for (auto key = static_cast<detail::Key>(by_key.size()); key-- > 0;) {
    if (keys[key].prefix != detail::no_key) by_key[keys[key].prefix] += by_key[key];
    for (std::uint32_t link = key; link != keys[key].prefix; link = keys.output(link).next)
      counts[keys.output(link).number] += by_key[key];
  }
  return counts;
}

}  // namespace occur
