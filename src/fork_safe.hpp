// Sharing between threads in a process that may fork.
//
// A child has only the thread that forked. A std::mutex, a std::once_flag or the guard of a local
// static that another thread held then stays held for ever. So nothing that outlives a call uses
// those.
#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>

#include "platform/system.hpp"

namespace occur::detail {

/// A mutex that is free in a child, whoever held it in the parent. What it guards may be half
/// changed there.
class ForkSafeMutex {
 public:
  void lock() {
    const std::uint32_t own = platform::generation();
    while (holder_.exchange(own, std::memory_order_acquire) == own) holder_.wait(own);
  }

  void unlock() {
    holder_.store(0, std::memory_order_release);
    holder_.notify_all();
  }

 private:
  std::atomic<std::uint32_t> holder_ = 0;  // the generation of the process that holds it
};

/// A value that the first thread to need it makes, while the others wait.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;
  ~Lazy() { delete value_.load(); }

  [[nodiscard]] const T* if_made() const { return value_.load(std::memory_order_acquire); }

  /// `make` returns the value.
  const T& get(auto make) const {
    const T* const value = if_made();
    return value != nullptr ? *value : make_once(make);
  }

 private:
  /// The value is published whole, so a child has either all of it or none.
  [[gnu::noinline]] const T& make_once(auto make) const {
    const std::scoped_lock lock(making_);
    if (if_made() == nullptr) value_.store(new T(make()), std::memory_order_release);
    return *if_made();
  }

  mutable ForkSafeMutex making_;
  mutable std::atomic<const T*> value_ = nullptr;
};

}  // namespace occur::detail
