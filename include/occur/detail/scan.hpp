// The search underneath every Finder function. No part of the promised interface: the tool and the
// Python module use it to cut texts into parts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <occur/export.hpp>
#include <occur/match.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace occur {
class Finder;
}

namespace occur::detail {

class ScanState;

/// The matches of `text` that start in [from, to). The bytes outside that range are context: a
/// part of a longer text needs Finder::margin() of them on each side.
struct Window {
  std::string_view text;
  std::size_t from = 0;
  std::size_t to = std::string_view::npos;
  /// In Mode::all, leaves out the matches at `from` that are no longer than this.
  std::size_t reported = 0;
  /// More text may follow, so the scan stops at the first match that is not yet certain.
  bool growing = false;
};

/// One thread's working state. Reusing it keeps its buffers and what it learned about the text.
class OCCUR_EXPORT Scan {
 public:
  explicit Scan(const Finder& finder);
  Scan(Scan&& other) noexcept;
  Scan& operator=(Scan&& other) noexcept;
  ~Scan();

  /// Turns to a window, whose text it borrows.
  void start(const Window& window);

  /// The next few matches, valid until the next call. Empty at the window's end.
  [[nodiscard]] std::span<const Match> next();

  /// Passes over the rest of the window, and returns how many matches it had.
  std::uint64_t count();

  /// As count(), and adds each match to tallies().
  std::uint64_t tally();

  /// One count per pattern, over all calls of tally().
  [[nodiscard]] std::vector<std::uint64_t> tallies() const;

  /// At the window's end: `from` and `reported` say where the search of the text goes on.
  [[nodiscard]] Window rest() const;

 private:
  std::unique_ptr<ScanState> state_;
};

}  // namespace occur::detail
