#pragma once

#include <atomic>
#include <bit>
#include <cassert>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <limits>
#include <mutex>
#include <thread>

namespace cli {

/// Lets the holders of the tickets 0, 1, 2 and so on through, one at a time. A holder who
/// has nothing to do there may pass before its turn.
class Turnstile {
 public:
  [[nodiscard]] bool is_at(std::uint64_t ticket) const { return current_ == ticket; }

  /// Tells the turnstile that there are more holders than cores, so that a waiting thread yields.
  void expect_crowd() { is_crowded_ = true; }

  /// Waits until all earlier tickets have passed. Returns false if the turnstile was closed.
  [[nodiscard]] bool wait(std::uint64_t ticket) {
    if (current_ < ticket) spin_until(ticket);
    if (current_ < ticket) {
      std::unique_lock lock(mutex_);
      moved_.wait(lock, [&] { return current_ >= ticket; });
    }
    return is_at(ticket);
  }

  /// Whether this ticket may pass before its turn. Only a few tickets past the current one can be
  /// remembered, so that memory stays fixed.
  [[nodiscard]] bool may_pass(std::uint64_t ticket) const {
    const std::uint64_t current = current_;
    return current <= ticket && ticket - current < most_ahead;
  }

  void pass(std::uint64_t ticket) {
    const std::scoped_lock lock(mutex_);
    if (current_ == closed) return;
    assert(may_pass(ticket) && (passed_ >> (ticket - current_) & 1) == 0);
    passed_ |= std::uint64_t{1} << (ticket - current_);
    const auto in_a_row = static_cast<unsigned>(std::countr_one(passed_));
    passed_ >>= in_a_row;
    current_ += in_a_row;
    moved_.notify_all();
  }

  /// Turns away everyone who waits, now or later.
  void close() {
    if (current_ == closed) return;
    const std::scoped_lock lock(mutex_);
    current_ = closed;
    moved_.notify_all();
  }

 private:
  static constexpr std::uint64_t closed = std::numeric_limits<std::uint64_t>::max();
  static constexpr std::uint64_t most_ahead = 63;

  /// The wait is usually shorter than sleeping and being woken. The thread yields only if a holder
  /// may need its core: on a busy machine, each yield gives another program a whole time slice.
  void spin_until(std::uint64_t ticket) const {
    if (is_crowded_) {
      for (int tries = 0; tries < 300 && current_ < ticket; ++tries) std::this_thread::yield();
      return;
    }
    using Clock = std::chrono::steady_clock;
    const Clock::time_point end = Clock::now() + std::chrono::microseconds(50);
    while (current_ < ticket && Clock::now() < end) {
    }
  }

  std::atomic<bool> is_crowded_ = false;
  std::atomic<std::uint64_t> current_ = 0;
  std::uint64_t passed_ = 0;  // a bit for each ticket from the current one on
  std::mutex mutex_;
  std::condition_variable moved_;
};

}  // namespace cli
