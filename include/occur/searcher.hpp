// Searching a text that is not in memory as a whole, or that threads or machines share. Most
// programs need only Finder and Stream, which are built on these types.
//
// To search the starts [a, b), read the bytes that Cutting::bytes_for({a, b}) names, and call
// Searcher::start with them, the cursor from the window before, and b. However the text is cut, the
// matches are those of the whole.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <occur/export.hpp>
#include <occur/match.hpp>
#include <occur/text.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace occur {

class Finder;
class Replacer;
class Stream;

namespace detail {
struct SearcherState;
}

/// What comes after a window's last byte.
enum class Ending : std::uint8_t {
  /// More text, which the next window will hold.
  more,
  /// Perhaps more text, but not yet. The search reports all that no further text can change.
  paused,
  /// Nothing: the text ends here.
  last,
};

/// Borrowed bytes of a longer text.
struct Window {
  std::string_view bytes;
  /// The offset of the first byte in the whole text.
  std::uint64_t offset = 0;
  Ending ending = Ending::last;

  [[nodiscard]] constexpr std::uint64_t end() const { return offset + bytes.size(); }
};

/// The offsets [begin, end) of a text.
struct Range {
  std::uint64_t begin;
  std::uint64_t end;

  friend constexpr bool operator==(const Range&, const Range&) = default;
};

/// Where a search goes on. It is plain data, so another thread or machine can take it over.
struct Cursor {
  /// The matches that start before this offset have been reported.
  std::uint64_t start = 0;
  /// The matches at `start` that are no longer than this have been reported too.
  std::uint64_t reported = 0;

  friend constexpr auto operator<=>(const Cursor&, const Cursor&) = default;
};

/// The rule for cutting a text into windows. A match belongs to the window that owns its start, and
/// a window owns the starts that have a margin of its bytes on both sides.
///
///     window 1   [ owned starts      | margin ]
///     window 2              [ margin | owned starts      | margin ]
class OCCUR_EXPORT Cutting {
 public:
  /// `context` is how many bytes the caller wants to see on each side of a match.
  explicit Cutting(const Finder& finder, std::size_t context = 0);

  /// How many bytes a window shares with the next, so that each start is owned once.
  [[nodiscard]] std::size_t overlap() const { return 2 * margin_; }

  /// The bytes that a window needs to own these starts, as far as the text has them.
  [[nodiscard]] Range bytes_for(Range starts) const {
    return {starts.begin - std::min<std::uint64_t>(starts.begin, margin_), starts.end + margin_};
  }

  /// The starts that a window owns. At the ends of the text it needs no margin.
  [[nodiscard]] Range starts_in(const Window& window) const {
    const std::size_t margin = std::min(margin_, window.bytes.size());
    const std::uint64_t end = window.end() - (window.ending == Ending::more ? margin : 0);
    return {std::min(end, window.offset + (window.offset > 0 ? margin : 0)), end};
  }

 private:
  std::size_t margin_;
};

/// One thread's search with a Finder. Reusing it keeps its buffers, and what it has learned about
/// the text. All offsets count from the start of the whole text.
class OCCUR_EXPORT Searcher {
 public:
  explicit Searcher(const Finder& finder);
  Searcher(Searcher&& other) noexcept;
  Searcher& operator=(Searcher&& other) noexcept;
  ~Searcher();

  /// Begins a search of a whole text, which it borrows.
  void start(Text text) { start(Window{text.view()}, {}); }

  /// Begins a search for the matches from `from` on that start before `to`, as far as the window
  /// owns them. Throws std::invalid_argument if `from` lies before the window. A Searcher cannot
  /// know that a window continues a paused one, so it compares the bytes after the cursor again,
  /// which a Stream avoids.
  void start(const Window& window, Cursor from,
             std::uint64_t to = std::numeric_limits<std::uint64_t>::max());

  /// The next few matches, valid until the next call. Empty once there are no more.
  [[nodiscard]] std::span<const Match> next();

  /// Passes over the remaining matches, and returns how many they were.
  std::uint64_t count();

  /// As count(), and adds each match to tallies().
  std::uint64_t tally();

  /// One count per pattern, over all calls of tally().
  [[nodiscard]] std::vector<std::uint64_t> tallies() const;

  /// Where the search of the text goes on. It is meaningful once no match remains.
  [[nodiscard]] Cursor cursor() const;

  /// The cursor with which the search of the earlier text will probably reach `start`, judged from
  /// the window's bytes before it. It lets a thread begin without waiting for the one before.
  ///
  /// In Mode::all it is always right. In a leftmost mode, compare it with the true cursor once that
  /// is known, and search the window again if they differ. It ends the current search.
  [[nodiscard]] Cursor guess(const Window& window, std::uint64_t start);

 private:
  friend Replacer;
  friend Stream;
  std::unique_ptr<detail::SearcherState> state_;
};

}  // namespace occur
