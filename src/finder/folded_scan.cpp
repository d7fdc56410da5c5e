#include "finder/folded_scan.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace occur::detail {

void FoldedScan::start(const Window& window, Cursor from, std::uint64_t to, const Rows* rows) {
  const bool is_paused = window.ending == Ending::paused;
  const bool goes_on = std::exchange(can_go_on_, false) && is_paused && from == cursor_;
  original_ = window;
  cursor_ = from;
  to_ = std::max(to, from.start);
  latest_ = {};
  sites_ = {};
  stretch_ = first_folded_stretch;
  is_in_range_ = false;
  window_.take(window, rows, from);
  const Range starts{from.start, to_};
  uses_landmarks_ = !is_paused && starts.end - starts.begin > short_text &&
                    is_open(Path::landmarks) && plan_.landmarks() != nullptr;
  if (uses_landmarks_) {
    if (!landmarks_) landmarks_ = std::make_unique<LandmarkScan>(plan_);
    landmarks_->start(window, starts);
  } else if (starts.begin < starts.end && goes_on) {
    window_.go_on(starts);
    scan_stretch();
  } else if (starts.begin < starts.end) {
    restart(starts);
  }
}

std::span<const Match> FoldedScan::next() {
  batch_.clear();
  while (batch_.empty()) {
    if (!is_in_range_) {
      if (take_sites()) continue;
      finish();
      break;
    }
    const std::span<const Match> matches = scan_.next();
    for (const Match& match : matches) report(window_.original_of(match));
    if (!matches.empty()) break;
    folded_cursor_ = scan_.cursor();
    is_in_range_ = false;
    if (!is_last_stretch_) scan_stretch();
  }
  return batch_;
}

/// Reports the sites that are whole words, up to the next site that is a range of starts, and
/// begins to search that range. Returns false if no site is left.
bool FoldedScan::take_sites() {
  if (sites_.empty() && uses_landmarks_) sites_ = landmarks_->next();
  if (sites_.empty()) return false;
  for (; !sites_.empty() && !is_in_range_; sites_ = sites_.subspan(1)) {
    const auto [range, is_whole_word] = sites_.front();
    const std::uint64_t free = plan_.options.mode == Mode::all ? 0 : latest_.end;
    if (!is_whole_word) {
      if (free < range.end) restart({std::max(free, range.begin), range.end});
    } else if (free <= range.begin && window_.is_match(range)) {
      report({range.begin, range.end, 0});
    }
  }
  return true;
}

void FoldedScan::restart(Range starts) {
  window_.restart(starts);
  scan_.forget();
  folded_cursor_ = {window_.position()};
  scan_stretch();
}

/// The stretches grow, so that a first match is found early.
void FoldedScan::scan_stretch() {
  window_.drop_before(folded_cursor_.start);
  window_.fold_until(std::min(window_.starts().end, window_.position() + stretch_));
  stretch_ = std::min(4 * stretch_, usual_stretch);
  is_last_stretch_ = window_.position() >= window_.starts().end;
  std::uint64_t to = window_.folded().end();
  const std::size_t longest = plan_.keys.longest();
  while (window_.folded().end() < to + longest && !window_.is_all_folded())
    window_.fold_until(window_.position() + longest);

  Window folded = window_.folded();
  if (window_.is_all_folded()) {
    is_last_stretch_ = true;
    to = folded.end();
  }
  if (window_.is_paused()) folded.ending = Ending::paused;
  scan_.start(folded, folded_cursor_, to);
  is_in_range_ = true;
}

inline void FoldedScan::report(Match match) {
  assert(cursor_.start <= match.start && match.start < to_);
  latest_ = {match.start, match.end};
  batch_.emplace_back() = match;
}

/// Moves the cursor past all that was searched.
void FoldedScan::finish() {
  if (cursor_.start >= to_) return;
  Cursor next{to_};
  if (window_.is_paused()) {
    next.start = std::clamp(window_.original_of_cursor(folded_cursor_.start), cursor_.start, to_);
    can_go_on_ = to_ == original_.end();
  }
  if (plan_.options.mode != Mode::all) {
    next.start = std::max(next.start, latest_.end);
  } else if (latest_.begin == next.start) {
    next.reported = latest_.end - latest_.begin;
  }
  cursor_ = std::max(cursor_, next);
}

}  // namespace occur::detail
