// A long text is searched slice by slice, with a check for signals after each.
#pragma once

#include <algorithm>

#include "gil.hpp"

namespace core {

/// How much is searched between two checks for signals. Each slice reads the finder's margin again,
/// so a slice is much larger than that.
inline std::size_t slice_size(std::size_t margin) {
  return std::max(std::size_t{1} << 20, 8 * margin);
}

/// Starts the searcher on each slice of a window in turn, and calls `search`, which must take all
/// its matches. The window, `from` and `to` are those of Searcher::start.
void search_in_slices(ReleasedGil& released, occur::Searcher& searcher, const occur::Finder& finder,
                      const occur::Window& window, occur::Cursor from, std::uint64_t to,
                      auto search) {
  to = std::min(to, occur::Cutting(finder).starts_in(window).end);
  do {
    searcher.start(window, from, std::min(to, from.start + slice_size(finder.margin())));
    search(searcher);
    from = searcher.cursor();
    released.check_signals();
  } while (from.start < to);
}

/// Searches a whole text in slices. Returns the searcher, which holds any tallies.
occur::Searcher search_in_slices(ReleasedGil& released, const occur::Finder& finder,
                                 std::string_view text, auto search) {
  occur::Searcher searcher(finder);
  search_in_slices(released, searcher, finder, {text}, {}, text.size(), search);
  return searcher;
}

inline std::uint64_t count_in_slices(ReleasedGil& released, const occur::Finder& finder,
                                     std::string_view text) {
  std::uint64_t total = 0;
  search_in_slices(released, finder, text,
                   [&](occur::Searcher& searcher) { total += searcher.count(); });
  return total;
}

/// Appends the new text to `result`.
inline void replace_in_slices(ReleasedGil& released, const occur::Replacer& replacer,
                              std::string_view text, std::string& result) {
  search_in_slices(released, replacer.finder(), text, [&](occur::Searcher& searcher) {
    replacer.replace(searcher, [&](std::string_view piece) { result += piece; });
  });
}

/// Returns the first match from `from` on in a text of `size` bytes or characters. It tries ever
/// longer ranges of starts, so that an early match costs little in a long text.
/// `search(begin, end, from)` gives the first match from `from` on in that part of the text.
std::optional<occur::Match> first_in_windows(const occur::Finder& finder, std::size_t from,
                                             std::size_t size, auto search) {
  const std::size_t margin = finder.margin();
  for (std::size_t step = std::max<std::size_t>(256, margin); from < size;) {
    const occur::Range window = occur::Cutting(finder).bytes_for({from, from + step});
    const std::optional<occur::Match> match =
        search(static_cast<std::size_t>(window.begin),
               static_cast<std::size_t>(std::min<std::uint64_t>(window.end, size)), from);
    from += step;
    if (match && match->start < from) return match;
    step = std::min(4 * step, slice_size(margin));
  }
  return std::nullopt;
}

/// Passes a chunk of a stream to `feed`. A long chunk goes slice by slice, without the GIL.
void feed_in_slices(std::size_t margin, std::string_view chunk, auto feed) {
  if (chunk.size() <= short_text) return feed(chunk);
  ReleasedGil released;
  for (std::size_t from = 0; from < chunk.size(); from += slice_size(margin)) {
    feed(chunk.substr(from, slice_size(margin)));
    released.check_signals();
  }
}

}  // namespace core
