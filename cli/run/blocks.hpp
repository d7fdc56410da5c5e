// Threads share one input, a block each.
//
// A thread reads its block and works on it at once. Only then does it wait for its turn, in which
// it alone may print and touch what the blocks share. So the output is that of a single thread.
// If a block needs no turn, its thread goes on to the next one without waiting.
#pragma once

#include <cassert>
#include <functional>
#include <occur/finder.hpp>
#include <optional>
#include <span>
#include <string>

#include "input/input.hpp"
#include "input/splitters/json/records.hpp"
#include "run/stitcher.hpp"
#include "run/turnstile.hpp"

namespace cli {

/// What one thread keeps from block to block.
struct Workspace {
  BlockBuffer buffer;
  std::string out;
  const occur::Finder* last_finder = nullptr;
  std::optional<occur::Searcher> last_searcher;
  std::unique_ptr<Records> records;

  /// Returns this thread's Searcher. It is built once, since a run uses only one Finder.
  occur::Searcher& searcher(const occur::Finder& finder) {
    assert(last_finder == nullptr || last_finder == &finder);
    last_finder = &finder;
    return last_searcher ? *last_searcher : last_searcher.emplace(finder);
  }
};

class Turn {
 public:
  /// Thrown by take() if an earlier block ended the input.
  struct Cancelled {};

  Turn(Turnstile& turnstile, std::uint64_t ticket) : turnstile_(turnstile), ticket_(ticket) {}

  [[nodiscard]] bool has_come() { return has_come_ = has_come_ || turnstile_.is_at(ticket_); }

  /// The number of the block.
  [[nodiscard]] std::uint64_t ticket() const { return ticket_; }

  /// Waits until all earlier blocks are done.
  void take() {
    if (!turnstile_.wait(ticket_)) throw Cancelled{};
    has_come_ = true;
  }

  /// Ends the input after this block. The turn must have been taken. Read errors further on are
  /// then not reported.
  void stop() {
    assert(has_come());
    stops_ = true;
  }
  [[nodiscard]] bool stops() const { return stops_; }

 private:
  Turnstile& turnstile_;
  std::uint64_t ticket_;
  bool has_come_ = false;  // This stays true even if another thread fails and closes the turnstile.
  bool stops_ = false;
};

using OnBlock = std::function<void(const Block&, Turn&, Workspace&)>;

/// Returns one workspace for each thread that may be started to help now. It may return none.
using SpareWorkspaces = std::function<std::span<Workspace>()>;

/// Calls `on_block` for each block. If the input is damaged, the error is thrown after the text
/// before the damage has been processed.
void for_each_block(Input& input, BlockRule rule, Workspace& own, const SpareWorkspaces& spare,
                    const OnBlock& on_block);

}  // namespace cli
