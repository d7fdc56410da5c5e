#pragma once

#include <sched.h>

#include <algorithm>
#include <system_error>
#include <thread>
#include <vector>

namespace cli {

/// The cores that this process may use.
inline std::size_t available_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) {
    return std::max(1U, std::thread::hardware_concurrency());
  }
  return static_cast<std::size_t>(CPU_COUNT(&cores));
}

/// Runs `work` on each item in a thread of its own, as far as the system grants threads.
template <class Items, class Work>
std::vector<std::jthread> start_helpers(Items&& items, Work work) {
  std::vector<std::jthread> threads;
  try {
    for (auto& item : items) threads.emplace_back([work, &item] { work(item); });
  } catch (const std::system_error&) {
    return threads;  // the caller works too, so fewer helpers only take longer
  }
  return threads;
}

}  // namespace cli
