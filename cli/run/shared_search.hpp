// One search of an input whose blocks are shared among threads.
//
// Without overlaps, where a block's search begins depends on the matches of the block before. A
// thread does not wait for that cursor. It guesses it, and checks the guess in its turn. With
// overlaps there is nothing to check, so a block that prints nothing needs no turn.
#pragma once

#include <algorithm>
#include <occur/finder.hpp>

#include "run/blocks.hpp"

namespace cli {

class SharedSearch {
 public:
  /// `mode` is that of the results, and `context` is how many bytes the command looks at on each
  /// side of a match.
  SharedSearch(const occur::Finder& finder, occur::Mode mode, std::size_t context,
               std::uint64_t first_offset)
      : cutting_(finder, context),
        mode_(mode),
        first_offset_(first_offset),
        cursor_{first_offset} {}

  [[nodiscard]] const occur::Cutting& cutting() const { return cutting_; }

  /// Starts the searcher on the block, and calls `take(claim)`, which returns where the search goes
  /// on. It must call `claim()` before it prints or touches anything shared. If the guess was
  /// wrong, `claim()` does not return, and `take` is called again. In Mode::all no guess is wrong.
  void search(const Block& block, Turn& turn, auto& searcher, auto take) {
    const occur::Window window = block.window();
    const occur::Range starts = cutting_.starts_in(window);
    // While the text is shorter than the overlap, each window holds all of it, and does not show
    // which starts the earlier ones owned.
    const bool holds_all = window.offset == first_offset_;
    // With overlaps, a block that is not paused ends its search where the next one's starts begin,
    // so it does not store its cursor.
    const bool stands_alone = mode_ == occur::Mode::all && !holds_all;
    const auto true_cursor = [&] {
      return stands_alone ? std::max(cursor_, {starts.begin}) : cursor_;
    };
    const auto run = [&](occur::Cursor from, auto claim) {
      searcher.start(window, from, starts.end);
      const occur::Cursor next = take(claim);
      if (stands_alone && window.ending == Ending::more) return;
      claim();
      cursor_ = next;
    };
    if (holds_all) turn.take();
    if (!turn.has_come()) {
      const occur::Cursor guess = searcher.guess(window, starts.begin);
      try {
        return run(guess, [&] {
          turn.take();
          if (true_cursor() != guess) throw WrongGuess{};
        });
      } catch (const WrongGuess&) {
        turn.take();
      }
    }
    run(true_cursor(), [] {});
  }

 private:
  struct WrongGuess {};

  occur::Cutting cutting_;
  occur::Mode mode_;
  std::uint64_t first_offset_;
  occur::Cursor cursor_;
};

}  // namespace cli
