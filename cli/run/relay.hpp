// Hands the place where the search goes on from each block to the next.
//
// Without overlaps, that place depends on the matches of the block before. A thread does not wait
// for it. It guesses, by searching a little before its block, and checks the guess in its turn.
#pragma once

#include <algorithm>
#include <occur/finder.hpp>

#include "run/blocks.hpp"

namespace cli {

class Relay {
 public:
  Relay(const Input& input, BlockRule rule, occur::Mode mode)
      : margin_(rule.margin), overlaps_(mode == occur::Mode::all), from_(input.first_offset) {}

  /// Starts the scan on the block's share of the text, and calls `search(window, claim)`. That must
  /// call `claim()` before it prints or touches anything shared, and return where it stopped. If
  /// the guess was wrong, `claim()` does not return and `search` is called again.
  template <class Search>
  void search(const Block& block, Turn& turn, occur::detail::Scan& scan, Search search) {
    const std::size_t size = block.text.size();
    occur::detail::Window window{.text = block.text,
                                 .to = block.ending == Ending::more ? size - margin_ : size,
                                 .growing = block.ending == Ending::paused};
    if (!turn.has_come()) {
      window.from = guess(block, scan);
      try {
        return run(block, window, scan, search, [&] {
          turn.take();
          if (from_ != block.offset + window.from || reported_ != 0) throw WrongGuess{};
        });
      } catch (const WrongGuess&) {
        turn.take();
      }
    }
    window.from = from_ - block.offset;
    window.reported = reported_;
    run(block, window, scan, search, [] {});
  }

 private:
  struct WrongGuess {};

  void run(const Block& block, const occur::detail::Window& window, occur::detail::Scan& scan,
           auto& search, auto claim) {
    scan.start(window);
    const occur::detail::Window rest = search(window, claim);
    claim();
    from_ = block.offset + rest.from;
    reported_ = rest.reported;
  }

  std::size_t guess(const Block& block, occur::detail::Scan& scan) const {
    const std::size_t border = block.fresh - std::min(block.fresh, margin_);
    if (overlaps_) return border;
    scan.start({.text = block.text, .to = border});
    scan.count();
    return scan.rest().from;
  }

  std::size_t margin_;
  bool overlaps_;
  std::uint64_t from_;
  std::size_t reported_ = 0;
};

}  // namespace cli
