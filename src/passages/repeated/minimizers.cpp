#include "passages/repeated/minimizers.hpp"

#include <algorithm>

#include "hashing.hpp"
#include "steps.hpp"

namespace occur::passages {

/// The index of the least hash in a window. Among equal hashes it takes the last, which stays in
/// the moving window longest.
std::size_t Minimizer::least_in(std::size_t window) const {
  detail::take_steps(width_);
  std::size_t least = window;
  std::uint64_t value = hashes_[window];
  for (std::size_t i = window + 1; i < window + width_; ++i) {
    least = hashes_[i] <= value ? i : least;
    value = std::min(value, hashes_[i]);
  }
  return least;
}

const std::vector<Span>& Minimizer::spans_of(std::string_view text, std::uint64_t position) {
  spans_.clear();
  if (text.size() < length_) return spans_;
  hasher_.hash(text, hashes_);
  const std::size_t windows = text.size() - length_ + 1;
  const std::uint64_t* const entering = &hashes_[width_ - 1];  // the last k-mer of each window
  std::size_t least = least_in(0);
  for (std::size_t begin = 0, end = 0; begin < windows; begin = end) {
    if (entering[begin] <= hashes_[least]) least = begin + width_ - 1;
    if (least < begin) least = least_in(begin);
    const std::uint64_t value = hashes_[least];
    const std::size_t limit = std::min(windows, begin + length_);  // bounds a span's bytes
    bool is_periodic = false;
    for (end = begin + 1;; ++end) {
      const std::size_t stop = std::min(limit, least + 1);
      while (end < stop && entering[end] > value) ++end;
      if (end == limit || entering[end] != value) break;
      least = end + width_ - 1;
      is_periodic = true;
    }
    spans_.push_back({position + begin, static_cast<std::uint32_t>(mixed(value) >> 32),
                      static_cast<std::uint32_t>(end - begin) & 0x7fffffff, is_periodic});
  }
  return spans_;
}

}  // namespace occur::passages
