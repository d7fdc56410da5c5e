// The functions through which a file reports its progress and waits for input. They keep the stages
// independent of the console.
#pragma once

#include <poll.h>

#include <cstdint>

#include "failure.hpp"

namespace cli {

struct Watcher {
  /// Is told of the bytes that are read from a file, from any thread.
  void (*on_read)(std::uint64_t bytes) = [](std::uint64_t /*bytes*/) {};

  /// Waits until a file can be read. Gives false after `milliseconds`, unless that is negative.
  bool (*await_input)(int file, int milliseconds) = [](int file, int milliseconds) {
    pollfd readable{.fd = file, .events = POLLIN};
    int ready = 0;
    while ((ready = ::poll(&readable, 1, milliseconds)) < 0) {
      if (errno != EINTR) throw_system_failure();
    }
    return ready > 0;
  };
};

}  // namespace cli
