// Sharing numbered jobs among threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace occur::detail {

/// Calls `job(number, thread)` for each number below `count`. The caller is thread 0. After a
/// failure no job begins, and the first failure is thrown once all threads have ended.
void in_parallel(std::uint64_t count, std::size_t threads, const auto& job) {
  std::atomic<std::uint64_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&](std::size_t thread) {
    try {
      for (std::uint64_t number = 0; (number = next++) < count;) job(number, thread);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < std::min<std::uint64_t>(threads, count))
      helpers.emplace_back(work, helpers.size() + 1);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
    // If no more threads can be started, those that run do all the jobs.
  }
  work(0);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace occur::detail
