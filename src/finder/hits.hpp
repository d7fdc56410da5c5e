// Drives a plan's engine over a text, one stretch of starts at a time.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <span>

#include "finder/plan.hpp"
#include "small_buffer.hpp"
#include "thresholds.hpp"

namespace occur::detail {

/// Each thread needs its own HitScanner. It borrows the plan.
class HitScanner {
 public:
  /// `text_size` is the size of the longest text that it will be given, as far as that is known.
  /// It decides whether the stretches stay short enough for the stack.
  HitScanner(const Plan& plan, std::size_t text_size) : plan_(plan), scanner_(plan.engine) {
    // An engine reads up to the longest key past a stretch. Where it can, a stretch is four times
    // as long as that, so that at most a quarter of it is read twice.
    const std::size_t reach = std::min(plan.keys.longest(), text_size);
    const bool is_short = text_size <= short_text && reach <= short_stretch;
    longest_stretch_ = is_short ? short_stretch : std::max(usual_stretch, 4 * reach);
    stretch_ = std::min(std::max(short_stretch, 4 * reach), longest_stretch_);
    if (plan.caseless) copier_.emplace(*plan.caseless);
  }

  /// Makes the first stretch shorter, for a search that ends at its first match.
  void begin_with(std::size_t stretch) { stretch_ = stretch; }

  /// How many starts the next scan should take. It grows, so that a first match is found early.
  std::size_t next_stretch() {
    const std::size_t stretch = stretch_;
    stretch_ = std::min(4 * stretch_, longest_stretch_);
    return stretch;
  }

  /// The hits that start in [from, to), valid until the next call. Their starts count from `from`.
  std::span<const Hit> scan(std::string_view text, std::size_t from, std::size_t to) {
    assert(from <= to && to <= text.size());
    // The stretches grow, so the heap is asked for the longest at once.
    if (to - from + spare_hits > hits_.capacity())
      hits_.room_for(std::max(to - from, std::min(text.size() - from, longest_stretch_)) +
                     spare_hits);
    Hit* const hits = hits_.data();
    if (!copier_) return {hits, scanner_.scan(text, from, to, hits)};
    return {hits, scan_folded(text, from, to, hits)};
  }

  /// Whether count() can be called.
  [[nodiscard]] bool counts() const { return plan_.engine.single() != nullptr && !copier_; }

  /// The number of hits, for a range of any length.
  std::size_t count(std::string_view text, std::size_t from, std::size_t to) {
    assert(counts());
    return scanner_.scan(text, from, to, nullptr);
  }

 private:
  std::size_t scan_folded(std::string_view text, std::size_t from, std::size_t to, Hit* hits);

  const Plan& plan_;
  std::size_t stretch_;
  std::size_t longest_stretch_;
  Scanner scanner_;
  std::optional<Caseless::Copier> copier_;
  std::unique_ptr<Scanner> anchor_scanner_;
  std::size_t stretches_without_anchors_ = 0;  // what remains of a pause; see hits.cpp
  SmallBuffer<Hit, short_stretch + spare_hits> hits_;
};

}  // namespace occur::detail
