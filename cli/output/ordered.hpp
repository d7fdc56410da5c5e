// Prints the results of inputs in their order, whichever thread finishes first.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// The lowest slot that is still open is "first", and prints directly. Later slots hold their
/// output in memory. To bound that memory, a slot that holds too much, or closes too far ahead,
/// waits.
class OrderedOutput {
  struct HeldOutput {
    std::string bytes;
    std::vector<std::pair<std::size_t, std::string>> messages;  // each with its place in `bytes`
    void release();
  };

 public:
  /// The output of one input, or of a few in a row. Slots are numbered from 0, and used by one
  /// thread at a time.
  class Slot {
   public:
    Slot(OrderedOutput& output, std::uint64_t number) : output_(output), number_(number) {}
    Slot(const Slot&) = delete;
    Slot& operator=(const Slot&) = delete;
    ~Slot() { output_.close(*this); }

    void print(std::string_view bytes);
    void message(std::string text);

    [[nodiscard]] std::uint64_t number() const { return number_; }
    [[nodiscard]] bool is_first() const { return output_.first_ == number_; }
    void wait_until_first();

    /// Returns once this slot's output so far, and all earlier output, has been written.
    void flush();

   private:
    friend OrderedOutput;
    OrderedOutput& output_;
    std::uint64_t number_;
    HeldOutput held_;
  };

  /// Whether some thread sleeps until earlier slots are closed, and so leaves its core free.
  [[nodiscard]] bool is_awaited() const { return sleepers_ > 0; }

 private:
  void close(Slot& slot);
  void await(std::unique_lock<std::mutex>& lock, const auto& is_ready);

  std::mutex mutex_;
  std::condition_variable advanced_;
  std::atomic<std::uint64_t> first_ = 0;
  std::atomic<std::size_t> sleepers_ = 0;
  std::map<std::uint64_t, HeldOutput> closed_;
  std::size_t closed_size_ = 0;
};

}  // namespace cli
