#include "output/ordered.hpp"

#include <cassert>

#include "output/console.hpp"

namespace cli {
namespace {

constexpr std::size_t most_in_a_slot = std::size_t{1} << 20;
constexpr std::size_t most_in_closed_slots = std::size_t{4} << 20;
constexpr std::size_t slot_overhead = 256;

}  // namespace

void OrderedOutput::await(std::unique_lock<std::mutex>& lock, const auto& is_ready) {
  if (is_ready()) return;
  ++sleepers_;
  advanced_.wait(lock, is_ready);
  --sleepers_;
}

void OrderedOutput::HeldOutput::release() {
  std::size_t printed = 0;
  for (const auto& [place, text] : messages) {
    console::print(std::string_view(bytes).substr(printed, place - printed));
    console::message(text);
    printed = place;
  }
  console::print(std::string_view(bytes).substr(printed));
  *this = {};
}

void OrderedOutput::Slot::print(std::string_view bytes) {
  if (!is_first() && held_.bytes.size() + bytes.size() <= most_in_a_slot) {
    held_.bytes += bytes;
    return;
  }
  wait_until_first();
  console::print(bytes);
}

void OrderedOutput::Slot::message(std::string text) {
  held_.messages.emplace_back(held_.bytes.size(), std::move(text));
  if (is_first()) held_.release();
}

void OrderedOutput::Slot::wait_until_first() {
  if (!is_first()) {
    std::unique_lock lock(output_.mutex_);
    output_.await(lock, [this] { return is_first(); });
  }
  assert(is_first());
  if (!held_.bytes.empty() || !held_.messages.empty()) held_.release();
}

void OrderedOutput::Slot::flush() {
  wait_until_first();
  console::flush();
}

void OrderedOutput::close(Slot& slot) {
  const auto size_of = [](const HeldOutput& held) { return held.bytes.capacity() + slot_overhead; };
  std::unique_lock lock(mutex_);
  assert(slot.number_ >= first_ && !closed_.contains(slot.number_));
  await(lock, [&] { return slot.is_first() || closed_size_ < most_in_closed_slots; });
  if (!slot.is_first()) {
    closed_size_ += size_of(slot.held_);
    closed_.emplace(slot.number_, std::move(slot.held_));
    return;
  }
  slot.held_.release();
  std::uint64_t next = slot.number_ + 1;
  for (auto held = closed_.begin(); held != closed_.end() && held->first == next; ++next) {
    closed_size_ -= size_of(held->second);
    held->second.release();
    held = closed_.erase(held);
  }
  first_ = next;
  advanced_.notify_all();
}

}  // namespace cli
