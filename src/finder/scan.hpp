// The search of one window: from an engine's hits to matches, in every mode.
//
// The engine scans a stretch of starts. Its hits wait in pending_, and next() turns them into a
// batch of matches. The last starts of a paused window come from the Frontier instead. Invariants:
//  - The cursor (from_, reported_) never moves back, and no match before it is reported again.
//  - In a leftmost mode, from_ is at or past the end of the last match.
//  - In a paused window, only matches that no further text can change are reported.
//
// Example: the patterns "ab", "abc" and "bc" have two hits in the text "abc": "abc" at 0, "bc"
// at 1. Mode::all reports "ab", "abc" and "bc". leftmost_longest reports "abc" and leftmost_first
// "ab"; both move the cursor past the second hit. If the window pauses after "ab", Mode::all
// reports "ab" and stops with the cursor {0, 2}, since "abc" may yet match at 0.
#pragma once

#include <cassert>
#include <memory>
#include <occur/searcher.hpp>
#include <optional>
#include <span>

#include "finder/frontier.hpp"
#include "finder/hits.hpp"
#include "steps.hpp"

namespace occur::detail {

/// Passes the remaining matches of a search to `on_match`.
void each_match(auto& search, auto on_match) {
  for (auto batch = search.next(); !batch.empty(); batch = search.next()) {
    for (const Match& match : batch) on_match(match);
  }
}

/// A Searcher's work, in an object that can live on the stack. It borrows the plan. Its members'
/// positions count from the window's first byte.
class Scan {
 public:
  /// See HitScanner for `text_size`.
  Scan(const Plan& plan, std::size_t text_size)
      : plan_(plan), keys_(plan.keys), mode_(plan.options.mode), scanner_(plan, text_size) {}

  /// Declares that every text to be searched is the folded() of this window, which it borrows.
  void judge_by(const fold::FoldedWindow& window) { text_.folded = &window; }

  /// Begins a search of the starts from `from` up to `to`, which are within the window. The text is
  /// that of the search before, unless forget() was called.
  void start(const Window& window, Cursor from, std::uint64_t to) {
    assert(window.offset <= from.start && from.start <= window.end() && to <= window.end());
    text_.bytes = {window.bytes.data(), window.bytes.size()};
    offset_ = window.offset;
    scanned_ = from_ = static_cast<std::size_t>(from.start - offset_);
    reported_ = static_cast<std::size_t>(from.reported);
    to_ = static_cast<std::size_t>(std::max(to, from.start) - offset_);
    pending_ = {};
    frontier_to_ = 0;
    if (window.ending == Ending::paused) advance_frontier(window);
  }

  /// Prepares for a window of another text.
  void forget() {
    if (!pause_) return;
    pause_->frontier.doubt();
    pause_->best = {};
  }

  [[nodiscard]] Window text() const { return {text_.bytes, offset_}; }

  std::span<const Match> next() {
    while (pending_.empty()) {
      if (!scan_stretch()) return from_ < frontier_to_ ? take_batch() : std::span<Match>();
    }
    return take_batch();
  }

  std::uint64_t count();
  [[nodiscard]] Cursor cursor() const { return {offset_ + from_, reported_}; }

  /// Passes over the rest of the window. If every match at every hit counts, it calls `on_hit` with
  /// each hit's start and key. Otherwise it calls `on_match` with each match.
  void drain(auto on_hit, auto on_match) {
    if (every_hit_counts()) {
      do {
        for (const Hit& hit : pending_) on_hit(base_ + hit.start, hit.key);
        pending_ = {};
      } while (scan_stretch());
      return;
    }
    each_match(*this, on_match);
  }

 private:
  /// A larger batch needs fewer calls of next(), but more stack.
  static constexpr std::size_t usual_batch = 256;

  /// The match that leftmost_first would take at an open start, among those of up to `judged`
  /// bytes.
  struct BestSoFar {
    std::uint64_t start = 0;
    std::size_t judged = 0;
    std::size_t pattern = no_key;
    std::uint64_t length = 0;
  };
  /// What is kept from one paused window to the next.
  struct Pause {
    explicit Pause(const Plan& plan) : frontier(plan) {}
    Frontier frontier;
    BestSoFar best;
  };

  [[nodiscard]] bool needs_tests() const { return reported_ > 0 || plan_.tests_matches; }
  [[nodiscard]] bool every_hit_counts() const {
    return mode_ == Mode::all && !needs_tests() && frontier_to_ == 0;
  }

  /// Gets the hits of the window's next stretch. At to_ it moves the cursor there, and returns
  /// false.
  [[gnu::always_inline]] bool scan_stretch() {
    base_ = std::max(scanned_, from_);
    if (base_ >= to_) {
      move_cursor_to(std::max(from_, to_));
      return false;
    }
    scanned_ = base_ + std::min(to_ - base_, scanner_.next_stretch());
    stretch_needs_tests_ = needs_tests();
    pending_ = scanner_.scan(text_.bytes, base_, scanned_);
    take_steps(1 + pending_.size());
    return true;
  }

  void move_cursor_to(std::size_t start) {
    assert(start >= from_);
    if (start != from_) reported_ = 0;
    from_ = start;
  }

  [[nodiscard]] Path batch_path() const;
  std::span<const Match> take_batch();
  std::span<const Hit> take_hits();
  bool has_room_for(Key key);
  void add_matches(Key key);
  void add_choice(const Match& match);

  // Each of these turns pending hits into matches in the batch. The first four are fast special
  // cases of take_with_tests().
  void take_only_pattern();
  void take_periodic();
  void take_leftmost();
  void take_all();
  void take_with_tests();

  void advance_frontier(const Window& window);
  void take_from_frontier();
  void take_open(Key key);
  std::optional<Match> first_listed_so_far(Key key);

  const Plan& plan_;
  const Dictionary& keys_;
  Mode mode_;

  Searched text_{""};
  std::uint64_t offset_ = 0;
  std::size_t from_ = 0;  // with reported_, the cursor
  std::size_t reported_ = 0;
  std::size_t to_ = 0;           // the engine decides the starts before it
  std::size_t frontier_to_ = 0;  // in a paused window, the Frontier decides the rest up to here
  std::unique_ptr<Pause> pause_;

  std::size_t base_ = 0;  // the current stretch is [base_, scanned_)
  std::size_t scanned_ = 0;
  bool stretch_needs_tests_ = false;
  std::span<const Hit> pending_;  // its hits that are not yet taken

  std::size_t batch_size_ = 0;
  SmallBuffer<Match, usual_batch> batch_;
  HitScanner scanner_;
};

}  // namespace occur::detail
