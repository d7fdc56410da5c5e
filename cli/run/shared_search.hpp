// One search of an input whose blocks are shared among threads.
//
// Without overlaps, where a block's search begins depends on the matches of the block before. A
// thread does not wait for that cursor. It guesses it, and checks the guess in its turn.
#pragma once

#include <occur/finder.hpp>

#include "run/blocks.hpp"

namespace cli {

class SharedSearch {
 public:
  /// `context` is how many bytes the command looks at on each side of a match.
  SharedSearch(const occur::Finder& finder, std::size_t context, std::uint64_t first_offset)
      : cutting_(finder, context), first_offset_(first_offset), cursor_{first_offset} {}

  [[nodiscard]] const occur::Cutting& cutting() const { return cutting_; }

  /// Starts the searcher on the block, and calls `take(claim)`, which returns where the search goes
  /// on. It must call `claim()` before it prints or touches anything shared. If the guess was
  /// wrong, `claim()` does not return, and `take` is called again. In Mode::all no guess is wrong.
  void search(const Block& block, Turn& turn, auto& searcher, auto take) {
    const occur::Window window = block.window();
    const occur::Range starts = cutting_.starts_in(window);
    const auto run = [&](occur::Cursor from, auto claim) {
      searcher.start(window, from, starts.end);
      const occur::Cursor next = take(claim);
      claim();
      cursor_ = next;
    };
    // While the text is shorter than the overlap, each window holds all of it, and does not show
    // which starts the earlier ones owned.
    if (window.offset == first_offset_) turn.take();
    if (!turn.has_come()) {
      const occur::Cursor guess = searcher.guess(window, starts.begin);
      try {
        return run(guess, [&] {
          turn.take();
          if (cursor_ != guess) throw WrongGuess{};
        });
      } catch (const WrongGuess&) {
        turn.take();
      }
    }
    run(cursor_, [] {});
  }

 private:
  struct WrongGuess {};

  occur::Cutting cutting_;
  std::uint64_t first_offset_;
  occur::Cursor cursor_;
};

}  // namespace cli
