#include "passages/repeated/minimizers.hpp"

#include <algorithm>
#include <cassert>

#include "passages/common.hpp"
#include "simd/word.hpp"
#include "steps.hpp"

namespace occur::passages {

WindowHasher::WindowHasher(std::size_t length, std::uint64_t base) : length_(length), base_(base) {
  for (std::size_t word = 0; word < length / 8; ++word) top_power_ *= base;
}

void WindowHasher::hash(std::string_view text, std::vector<std::uint64_t>& hashes) const {
  using simd::load_word;
  assert(text.size() >= length_);
  detail::take_steps(text.size());
  const std::size_t count = text.size() - length_ + 1;
  hashes.resize(count);
  // Copies, since a store to the hashes could otherwise change them.
  std::uint64_t* const out = hashes.data();
  const char* const bytes = text.data();
  const std::size_t length = length_;
  const std::size_t whole = length / 8 * 8;
  const std::uint64_t base = base_;
  const std::uint64_t top_power = top_power_;
  if (whole == 0) {
    for (std::size_t i = 0; i < count; ++i) out[i] = load_word(bytes + i, length) * base;
    return;
  }
  const std::size_t chains = std::min<std::size_t>(count, 8);
  std::fill_n(out, chains, 0);
  for (std::size_t word = 0; word < whole; word += 8) {
    for (std::size_t i = 0; i < chains; ++i) out[i] = (out[i] + load_word(bytes + word + i)) * base;
  }
  for (std::size_t i = 0; i + 8 < count; ++i)
    out[i + 8] = (out[i] - load_word(bytes + i) * top_power + load_word(bytes + i + whole)) * base;
  if (whole == length) return;
  for (std::size_t i = 0; i < count; ++i)
    out[i] = (out[i] + load_word(bytes + i + length - 8)) * base;
}

/// Of equal hashes it takes the last, which stays in the window longest.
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
    const std::size_t limit = std::min(windows, begin + length_);  // It bounds a span's bytes.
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
