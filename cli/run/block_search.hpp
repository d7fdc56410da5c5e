// One search of an input whose blocks are shared among threads.
//
// Without overlaps, where a block's search begins depends on the matches of the block before. A
// thread does not wait for that cursor. It guesses it, and checks the guess in its turn. After a
// wrong guess, the block's draft is dropped and made again.
#pragma once

#include <algorithm>
#include <cassert>
#include <occur/finder.hpp>

#include "run/blocks.hpp"
#include "run/draft.hpp"

namespace cli {

class BlockSearch {
 public:
  /// `mode` is that of the results.
  BlockSearch(occur::Cutting cutting, occur::Mode mode, std::uint64_t first_offset)
      : cutting_(cutting), mode_(mode), first_offset_(first_offset), cursor_{first_offset} {}

  /// Starts the block's matcher, and calls `take(draft)`, which returns the cursor for the next
  /// block. `commit` gets the drafts in the order of their blocks, with one exception. In Mode::all
  /// and in records a guess is never wrong, so there a draft without output is committed at once,
  /// without waiting for its turn.
  void search(const Block& block, Turn& turn, Workspace& workspace, auto& matcher, const auto& take,
              const auto& commit) {
    if (block.records != nullptr)
      return search_alone(block, turn, workspace, matcher, take, commit);
    const occur::Window window = block.window();
    const occur::Range starts = cutting_.starts_in(window);
    // As long as the text is shorter than the overlap, each window holds all of it. Such a window
    // does not show which starts the earlier ones owned, so it needs the true cursor.
    const bool holds_all = window.offset == first_offset_;
    // In Mode::all, a block's search ends exactly where the next block's starts begin, unless the
    // input pauses. So the block need not store its cursor, and need not wait for its turn.
    const bool stands_alone = mode_ == occur::Mode::all && !holds_all;
    const bool stores_cursor = !stands_alone || window.ending != Ending::more;
    const auto true_cursor = [&] {
      assert(turn.has_come());
      return stands_alone ? std::max(cursor_, {starts.begin}) : cursor_;
    };
    const auto attempt = [&](occur::Cursor from) {
      [[maybe_unused]] bool has_committed = false;
      const auto commit_if_right = [&](const Draft& draft) {
        if (stores_cursor || !draft.out.empty()) {
          turn.take();
          assert(!has_committed || true_cursor() == from);  // A commit cannot be taken back.
          if (true_cursor() != from) throw WrongGuess{};
        }
        has_committed = true;
        commit(draft);
      };
      Draft draft(workspace.out, std::ref(commit_if_right));
      matcher.start(from, starts.end);
      const occur::Cursor next = take(draft);
      draft.commit();
      if (!stores_cursor) return;
      assert(turn.has_come());
      cursor_ = next;
    };
    if (holds_all) turn.take();
    try {
      attempt(turn.has_come() ? true_cursor() : matcher.guess(starts.begin));
    } catch (const WrongGuess&) {
      attempt(true_cursor());
    }
  }

 private:
  struct WrongGuess {};

  /// A block of JSON Lines holds only whole records, so its search needs no cursor.
  static void search_alone(const Block& block, Turn& turn, Workspace& workspace, auto& matcher,
                           const auto& take, const auto& commit) {
    Draft draft(workspace.out, [&](const Draft& made) {
      if (!made.out.empty()) turn.take();
      commit(made);
    });
    matcher.start({}, documents_of(block).text.size());
    take(draft);
    draft.commit();
  }

  occur::Cutting cutting_;
  occur::Mode mode_;
  std::uint64_t first_offset_;
  occur::Cursor cursor_;  // Only the thread whose turn it is may touch the cursor.
};

}  // namespace cli
