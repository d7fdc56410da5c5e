// The search of one window under a fold: a layer above the plain search.
//
//   landmarks   pick the ranges of starts that may have a match, or else there is one range
//   a window    folds each range, stretch by stretch (fold/folded_window.hpp)
//   a Scan      searches the folded bytes, in any mode, and asks the window to judge each hit
//   the window  gives the matches their offsets in the original
//
// From one pause of a stream to the next, the folded bytes and the Scan's cursor in them are kept.
// So nothing is folded twice, however often the stream is flushed.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "finder/landmark_scan.hpp"
#include "finder/scan.hpp"
#include "fold/folded_window.hpp"

namespace occur::detail {

/// It has the same interface as Scan. It borrows the plan, and a Scan of that plan.
class FoldedScan {
 public:
  FoldedScan(const Plan& plan, Scan& scan) : plan_(plan), scan_(scan), window_(*plan.fold) {
    scan.judge_by(window_);
  }

  /// If `rows` is given, the window holds their joined bytes, and no match spans two rows.
  void start(const Window& window, Cursor from, std::uint64_t to, const Rows* rows = nullptr);
  void forget() { can_go_on_ = false; }

  [[nodiscard]] Window text() const { return {original_.bytes, original_.offset}; }
  std::span<const Match> next();
  [[nodiscard]] Cursor cursor() const { return cursor_; }

 private:
  bool take_sites();
  void restart(Range starts);
  void scan_stretch();
  void report(Match match);
  void finish();

  const Plan& plan_;
  Scan& scan_;
  fold::FoldedWindow window_;
  std::unique_ptr<LandmarkScan> landmarks_;

  Window original_;
  Cursor cursor_;
  std::uint64_t to_ = 0;
  Range latest_{};          // of the last match in this window, or empty
  bool can_go_on_ = false;  // The last window paused at cursor_, and window_ is as it left it.

  bool uses_landmarks_ = false;
  std::span<const LandmarkScan::Site> sites_;
  bool is_in_range_ = false;
  bool is_last_stretch_ = false;
  std::size_t stretch_ = 0;
  Cursor folded_cursor_;
  std::vector<Match> batch_;
};

}  // namespace occur::detail
