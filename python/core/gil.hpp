// Long work releases the GIL, so that other Python threads can run, and it stops for Ctrl-C.
#pragma once

#include <chrono>
#include <utility>

#include "bindings.hpp"

namespace core {

/// A text of up to this size takes a few microseconds, and is searched with the GIL held. Getting
/// the GIL back from a busy thread would take milliseconds.
inline constexpr std::size_t short_text = 8192;

/// Releases the GIL for its lifetime.
class ReleasedGil {
 public:
  ReleasedGil() = default;
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { PyEval_RestoreThread(thread_); }

  /// Runs Python's pending signal handlers, and throws what they raise, such as KeyboardInterrupt.
  /// That needs the GIL, which may mean waiting, so most calls return without checking.
  void check_signals() {
    if (std::chrono::steady_clock::now() - checked_ < std::chrono::milliseconds(50)) return;
    PyEval_RestoreThread(thread_);
    std::optional<nb::python_error> raised;
    if (PyErr_CheckSignals() != 0) raised.emplace();
    thread_ = PyEval_SaveThread();
    checked_ = std::chrono::steady_clock::now();
    if (raised) throw nb::python_error(std::move(*raised));
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
  std::chrono::steady_clock::time_point checked_ = std::chrono::steady_clock::now();
};

auto without_gil(const auto& work) {
  const ReleasedGil released;
  return work();
}

/// Marks an object as busy during a call. While that call has released the GIL, another thread
/// could call the same object and corrupt it. That thread gets a RuntimeError instead.
class ExclusiveUse {
 public:
  explicit ExclusiveUse(bool& busy) : busy_(busy) {
    if (std::exchange(busy, true)) throw std::runtime_error("it is in use by another thread");
  }
  ExclusiveUse(const ExclusiveUse&) = delete;
  ExclusiveUse& operator=(const ExclusiveUse&) = delete;
  ~ExclusiveUse() { busy_ = false; }

 private:
  bool& busy_;
};

}  // namespace core
