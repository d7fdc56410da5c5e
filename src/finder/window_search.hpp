// The search of one window, for any plan: a Scan, with a FoldedScan on top if the plan has a fold.
#pragma once

#include <memory>

#include "finder/folded_scan.hpp"
#include "finder/scan.hpp"

namespace occur::detail {

/// It has the same interface as Scan, and all offsets count from the start of the whole text.
class WindowSearch {
 public:
  WindowSearch(const Plan& plan, std::size_t text_size) : scan_(plan, text_size) {
    if (plan.fold) folded_ = std::make_unique<FoldedScan>(plan, scan_);
  }
  /// Begins the search of a whole text.
  WindowSearch(const Plan& plan, std::string_view text, std::size_t from = 0)
      : WindowSearch(plan, text.size()) {
    start({text}, {from}, text.size());
  }

  void start(const Window& window, Cursor from, std::uint64_t to) {
    folded_ ? folded_->start(window, from, to) : scan_.start(window, from, to);
  }
  void forget() { folded_ ? folded_->forget() : scan_.forget(); }

  /// The window's bytes and offset.
  [[nodiscard]] Window text() const { return folded_ ? folded_->text() : scan_.text(); }
  std::span<const Match> next() { return folded_ ? folded_->next() : scan_.next(); }
  [[nodiscard]] Cursor cursor() const { return folded_ ? folded_->cursor() : scan_.cursor(); }

  std::uint64_t count() {
    if (!folded_) return scan_.count();
    std::uint64_t total = 0;
    while (const std::size_t size = folded_->next().size()) total += size;
    return total;
  }

  void drain(auto on_hit, auto on_match) {
    folded_ ? each_match(*folded_, on_match) : scan_.drain(on_hit, on_match);
  }

 private:
  Scan scan_;
  std::unique_ptr<FoldedScan> folded_;
};

}  // namespace occur::detail
