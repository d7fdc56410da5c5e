// How many threads to start when the user names no number.
#pragma once

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>
#include <thread>

namespace occur {
namespace cores {

inline constexpr double no_quota = std::numeric_limits<double>::infinity();

/// Returns a control group's CPU quota in cores. cgroup v2 keeps it in one file, and v1 in two.
inline double quota_of(const std::string& group, bool is_version_2) {
  double allowed = 0;
  double period = 0;
  if (is_version_2) {
    std::ifstream(group + "/cpu.max") >> allowed >> period;
  } else if (std::ifstream(group + "/cpu.cfs_quota_us") >> allowed; allowed > 0) {
    std::ifstream(group + "/cpu.cfs_period_us") >> period;
  }
  return allowed > 0 && period > 0 ? allowed / period : no_quota;
}

/// The least quota of the process's group and those above it.
inline double quota() {
  const char* const mock = std::getenv("OCCUR_TEST_ROOT");
  const std::string root = mock == nullptr ? "" : mock;
  double least = no_quota;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // NUMBER:CONTROLLERS:PATH
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    const std::string controllers = line.substr(first, second - first);
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && (',' + controllers + ',').find(",cpu,") == std::string::npos) continue;
    const std::string mount = root + (is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      least = std::min(least, quota_of(mount + path, is_version_2));
      if (path == "/" || !path.starts_with('/')) break;
    }
  }
  return least;
}

inline std::size_t available() {
#ifdef __linux__
  if (cpu_set_t set; ::sched_getaffinity(0, sizeof set, &set) == 0) {
    const auto allowed = static_cast<double>(CPU_COUNT(&set));
    return static_cast<std::size_t>(allowed == 1 ? 1 : std::min(allowed, std::ceil(quota())));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

/// The result of available(), or 0 before the first call. It is not a local static, since a forked
/// child could find the lock of one taken.
inline std::atomic<std::size_t> remembered = 0;

}  // namespace cores

/// Returns `asked`, unless it is 0. For 0 it returns the cores that the process may use, by its
/// affinity and its container's CPU quota. That reads files, so call it only when threads are
/// needed.
inline std::size_t thread_count(std::size_t asked) {
  if (asked > 0) return asked;
  if (cores::remembered == 0) cores::remembered = cores::available();
  return cores::remembered;
}

}  // namespace occur
