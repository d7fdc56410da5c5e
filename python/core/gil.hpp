// Long work lets other Python threads run, and stops for Ctrl-C.
#pragma once

#include <chrono>
#include <utility>

#include "bindings.hpp"

namespace core {

/// A text of up to this size takes a few microseconds, and is searched with the GIL held. Getting
/// the GIL back from a busy thread would take milliseconds.
inline constexpr std::size_t short_text = 8192;

/// Releases the GIL for its lifetime.
class Released {
 public:
  Released() = default;
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;
  ~Released() { PyEval_RestoreThread(thread_); }

  /// Throws what a signal's handler raises. Taking the GIL may mean waiting, so it does so rarely.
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
  const Released released;
  return work();
}

/// Refuses a second use of an object whose first has let go of the GIL.
class Exclusive {
 public:
  explicit Exclusive(bool& busy) : busy_(busy) {
    if (std::exchange(busy, true)) throw std::runtime_error("it is in use by another thread");
  }
  Exclusive(const Exclusive&) = delete;
  Exclusive& operator=(const Exclusive&) = delete;
  ~Exclusive() { busy_ = false; }

 private:
  bool& busy_;
};

}  // namespace core
