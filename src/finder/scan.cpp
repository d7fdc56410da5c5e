#include "finder/scan.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "finder/modes.hpp"

namespace occur::detail {

/// Chooses the fastest of the take_ functions that is correct for the pending hits.
inline Path Scan::batch_path() const {
  if (stretch_needs_tests_) return Path::batch_with_tests;
  if (plan_.pattern_count == 1 && plan_.engine.single() != nullptr) {
    const bool overlaps = mode_ != Mode::all && plan_.engine.single()->needle.overlaps() > 0;
    const Path path = overlaps ? Path::batch_periodic : Path::batch_of_one;
    if (is_open(path)) return path;
  }
  if (mode_ == Mode::all && keys_.occurrences(pending_[0].key) > usual_batch)
    return Path::batch_with_tests;
  const Path path = mode_ == Mode::all ? Path::batch_all : Path::batch_leftmost;
  return is_open(path) ? path : Path::batch_with_tests;
}

std::span<const Match> Scan::take_batch() {
  batch_size_ = 0;
  while (batch_size_ == 0 && (!pending_.empty() || scan_stretch())) {
    const Path path = batch_path();
    take_steps(path, 1);
    if (path == Path::batch_of_one) take_only_pattern();
    if (path == Path::batch_periodic) take_periodic();
    if (path == Path::batch_leftmost) take_leftmost();
    if (path == Path::batch_all) take_all();
    if (path == Path::batch_with_tests) take_with_tests();
  }
  if (batch_size_ == 0 && from_ < frontier_to_) take_from_frontier();
  return {batch_.data(), batch_size_};
}

std::uint64_t Scan::count() {
  std::uint64_t total = 0;
  if (scanner_.counts() && !needs_tests() && pending_.empty()) {
    // Without a border, a pattern cannot overlap itself, so a leftmost mode takes every hit too.
    // Its last hits are still listed, since the cursor goes to the end of the last match.
    const bool is_all = mode_ == Mode::all;
    const std::size_t to = to_ - (is_all ? 0 : std::min(to_, keys_.longest()));
    if (scanned_ < to && (is_all || plan_.engine.single()->needle.overlaps() == 0)) {
      total = std::uint64_t{scanner_.count(text_.bytes, scanned_, to)} *
              (is_all ? keys_.occurrences(0) : 1);
      scanned_ = to;
    }
  }
  drain([&](std::size_t /*start*/, Key key) { total += keys_.occurrences(key); },
        [&](const Match&) { ++total; });
  return total;
}

std::span<const Hit> Scan::take_hits() {
  const std::span<const Hit> taken = pending_.first(std::min(pending_.size(), usual_batch));
  pending_ = pending_.subspan(taken.size());
  return taken;
}

/// Handles one pattern whose every hit is a match.
void Scan::take_only_pattern() {
  assert(!pending_.empty());
  const std::span<const Hit> hits = take_hits();
  const std::uint64_t base = offset_ + base_;
  const std::size_t length = keys_.longest();
  Match* out = batch_.data();
  for (const Hit& hit : hits) *out++ = {base + hit.start, base + hit.start + length, 0};
  batch_size_ = hits.size();
  if (mode_ != Mode::all) move_cursor_to(base_ + hits.back().start + length);
}

/// In a run of a periodic pattern, each match overlaps a known number of hits, which are skipped.
void Scan::take_periodic() {
  const std::span<const Hit> hits = pending_;
  const std::size_t overlaps = plan_.engine.single()->needle.overlaps();
  const std::size_t length = keys_.longest();
  const std::uint64_t base = offset_ + base_;
  Match* const batch = batch_.data();
  std::size_t size = 0;
  std::size_t free = from_ - std::min(from_, base_);  // the first start that no match covers
  std::size_t i = 0;
  for (; i < hits.size() && size < usual_batch; ++i) {
    if (hits[i].start < free) continue;
    free = hits[i].start + length;
    batch[size++] = {base + hits[i].start, base + free, 0};
    if (i + overlaps < hits.size() && hits[i + overlaps].start < free) i += overlaps;
  }
  pending_ = hits.subspan(i);
  batch_size_ = size;
  if (size > 0) move_cursor_to(base_ + free);
}

void Scan::take_leftmost() {
  const std::span<const Hit> hits = take_hits();
  const std::size_t base = base_;
  const std::uint64_t offset = offset_;
  const Mode mode = mode_;
  Match* const first = batch_.data();
  Match* out = first;
  std::uint64_t from = from_;
  for (const Hit& hit : hits) {  // without a branch, since overlaps are unpredictable
    const Match match = leftmost_match(keys_, mode, base + hit.start, hit.key);
    const std::uint64_t is_free = match.start >= from ? 1 : 0;
    *out = {offset + match.start, offset + match.end, match.pattern};
    out += is_free;
    from += (match.end - from) & -is_free;
  }
  batch_size_ = static_cast<std::size_t>(out - first);
  move_cursor_to(static_cast<std::size_t>(from));
}

/// Whether the batch can take all the matches at a hit. An empty batch grows until it can.
bool Scan::has_room_for(Key key) {
  const std::size_t needed = mode_ == Mode::all ? keys_.occurrences(key) : 1;
  if (batch_size_ == 0) batch_.room_for(needed);
  return batch_size_ + needed <= batch_.capacity();
}

/// Handles Mode::all. The chains of outputs have unpredictable lengths, so instead of a loop for
/// each hit, one queue holds the next link of every chain, with the place in the batch that it
/// fills.
void Scan::take_all() {
  struct Link {
    std::uint32_t output;
    std::uint32_t start;
  };
  std::array<std::uint32_t, usual_batch + 1> places;
  std::array<Link, usual_batch + 1> queue;
  const Dictionary::Output* const outputs = &keys_.output(0);
  const std::uint64_t base = offset_ + base_;
  Match* const batch = batch_.data();
  std::size_t queued = 0;
  const auto write = [&](const Dictionary::Output output, std::uint32_t start,
                         std::uint32_t place) {
    batch[place] = {base + start, base + start + output.length, output.number};
    queue[queued] = {output.next, start};
    places[queued] = place - 1;
    queued += output.count > 1 ? 1 : 0;
  };
  std::uint32_t size = 0;
  const Hit* hit = pending_.data();
  for (const Hit* const end = hit + pending_.size(); hit != end; ++hit) {
    const Dictionary::Output output = outputs[hit->key];
    if (size + output.count > usual_batch) break;
    size += output.count;
    write(output, hit->start, size - 1);
  }
  for (std::size_t i = 0; i < queued; ++i)
    write(outputs[queue[i].output], queue[i].start, places[i]);
  take_steps(size);
  pending_ = pending_.subspan(static_cast<std::size_t>(hit - pending_.data()));
  batch_size_ = size;
}

/// Adds the matches of a hit at the cursor that are still to be reported.
inline void Scan::add_matches(Key key) {
  if (mode_ != Mode::all) {
    if (const auto match = first_match(plan_, text_, from_, key)) add_choice(*match);
    return;
  }
  Match* const first = batch_.data() + batch_size_;
  Match* out = first;
  const auto add = [&](const Match& match) {
    *out++ = {offset_ + match.start, offset_ + match.end, match.pattern};
    return false;
  };
  each_match_backwards(plan_, text_, from_, key, add, reported_ + 1);
  std::reverse(first, out);
  batch_size_ += static_cast<std::size_t>(out - first);
}

/// Adds the match that a leftmost mode takes.
inline void Scan::add_choice(const Match& match) {
  batch_.data()[batch_size_++] = {offset_ + match.start, offset_ + match.end, match.pattern};
  move_cursor_to(static_cast<std::size_t>(match.end));
}

/// The general case: a match may need a test of its own.
void Scan::take_with_tests() {
  while (!pending_.empty() && has_room_for(pending_[0].key)) {
    const Hit hit = pending_[0];
    pending_ = pending_.subspan(1);
    const std::size_t start = base_ + hit.start;
    if (start < from_ || !plan_.may_start(text_, start)) continue;
    move_cursor_to(start);
    add_matches(hit.key);
  }
}

/// Divides the starts of a paused window between the engine and the Frontier.
void Scan::advance_frontier(const Window& window) {
  if (!pause_) pause_ = std::make_unique<Pause>(plan_);
  Frontier& frontier = pause_->frontier;
  frontier.advance(window, offset_ + from_,
                   text_.folded != nullptr && text_.folded->ends_in_open_cluster());
  frontier_to_ = std::min(to_, static_cast<std::size_t>(frontier.end() - offset_));
  to_ = std::min(to_, static_cast<std::size_t>(frontier.begin() - offset_));
}

/// Takes the starts one by one, and ends the window at the first that stays open.
void Scan::take_from_frontier() {
  while (from_ < frontier_to_) {
    const std::size_t start = from_;
    const bool may_grow = text_.folded == nullptr || text_.folded->may_grow(start);
    const auto [key, is_open] = pause_->frontier.at(offset_ + start, may_grow);
    if ((key != no_key || is_open) && plan_.may_start(text_, start)) {
      if (key != no_key) {
        if (!has_room_for(key)) return;
        is_open ? take_open(key) : add_matches(key);
      }
      if (is_open && from_ == start) return void(frontier_to_ = start);
    }
    move_cursor_to(std::max(from_, start + 1));
  }
}

/// At an open start, a leftmost match is certain only if no pattern that may yet match would beat
/// it.
void Scan::take_open(Key key) {
  if (mode_ == Mode::all) {
    add_matches(key);
    reported_ = std::max<std::size_t>(reported_, keys_[key].length);
  } else if (mode_ == Mode::leftmost_first) {
    const std::optional<Match> match = first_listed_so_far(key);
    if (match && match->pattern < pause_->frontier.lowest_pending()) add_choice(*match);
  }
}

/// As first_match() at the cursor. A start may stay open for many pauses, so each match there is
/// tested only once.
std::optional<Match> Scan::first_listed_so_far(Key key) {
  if (!plan_.tests_matches) return leftmost_match(keys_, mode_, from_, key);
  BestSoFar& best = pause_->best;
  if (best.start != offset_ + from_ || best.judged > keys_[key].length)
    best = {.start = offset_ + from_};
  const auto weigh = [&](const Match& match) {
    if (match.pattern < best.pattern) {
      best.pattern = match.pattern;
      best.length = match.end - match.start;
    }
    return false;
  };
  each_match_backwards(plan_, text_, from_, key, weigh, best.judged + 1);
  best.judged = keys_[key].length;
  if (best.pattern == no_key) return std::nullopt;
  return Match{from_, from_ + best.length, best.pattern};
}

}  // namespace occur::detail
