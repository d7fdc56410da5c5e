#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <occur/finder.hpp>
#include <optional>
#include <vector>

#include "finder/window_search.hpp"

namespace occur::detail {

/// How far a mask reaches: the matches that start before the cursor cover the text up to `until`.
struct Masked {
  Cursor cursor;
  std::uint64_t until;
};

struct SearcherState {
  SearcherState(const Finder& finder, std::shared_ptr<const Plan> own)
      : plan(std::move(own)),
        cutting(finder),
        search(*plan, std::numeric_limits<std::size_t>::max()) {}

  /// Prepares for a window of another text.
  void forget() {
    search.forget();
    masked.reset();
  }

  /// As Searcher::start, for a window of the same text as before. What the last pause has read is
  /// not read again, so a text takes linear time however often it pauses.
  void resume(const Window& window, Cursor from, std::uint64_t to) {
    // A cursor past the window leaves nothing to search, and stays where it is.
    if (from.start > window.end()) return search.start({{}, from.start}, from, from.start);
    search.start(window, from, std::min(to, cutting.starts_in(window).end));
  }

  std::shared_ptr<const Plan> plan;
  Cutting cutting;
  // The tallies. Where all the matches at a hit count, only its key is tallied.
  std::vector<std::uint64_t> by_pattern;
  std::vector<std::uint64_t> by_longest_key;
  std::optional<Masked> masked;  // where the last window of this text ended, if it was masked
  WindowSearch search;
};

}  // namespace occur::detail
