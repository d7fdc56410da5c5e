#include "passages/repeated/starts.hpp"

#include <algorithm>

#include "simd/word.hpp"

namespace occur::passages {

RepeatedStarts::RepeatedStarts(std::uint64_t corpus_size, const Budget& budget, Scratch& scratch)
    : stretch_size_(std::min<std::uint64_t>(corpus_size, std::uint64_t{8} * budget.work) / 64 * 64 +
                    64),
      block_size_(budget.block) {
  while (stretches_.size() * stretch_size_ < corpus_size)
    stretches_.emplace_back(scratch, budget.page);
}

void RepeatedStarts::add(std::span<const Range> starts) {
  const std::scoped_lock lock(mutex_);
  for (auto [begin, end] : starts) {
    while (begin < end) {
      const std::uint64_t inner = begin % stretch_size_;
      const std::uint64_t size = std::min(end - begin, stretch_size_ - inner);
      stretches_[static_cast<std::size_t>(begin / stretch_size_)].put(Range{inner, inner + size});
      begin += size;
    }
  }
}

std::optional<Range> RepeatedStarts::next() {
  std::uint64_t begin = find(true, next_bit_);
  for (; begin == 64 * bitmap_.size(); begin = find(true, 0)) {
    if (loaded_ == stretches_.size()) return std::nullopt;
    load_next_stretch();
  }
  next_bit_ = find(false, begin);
  const std::uint64_t base = (loaded_ - 1) * stretch_size_;
  return Range{base + begin, base + next_bit_};
}

void RepeatedStarts::load_next_stretch() {
  bitmap_.assign(static_cast<std::size_t>(stretch_size_ / 64), 0);
  next_bit_ = 0;
  Spool& stretch = stretches_[loaded_++];
  SpoolReader(stretch, block_size_).each<Range>([&](Range starts) {
    for (std::uint64_t bit = starts.begin; bit < starts.end; bit = (bit | 63) + 1) {
      bitmap_[static_cast<std::size_t>(bit / 64)] |=
          simd::low_bits(static_cast<std::size_t>(starts.end - bit)) << bit % 64;
    }
  });
  stretch.clear();
}

std::uint64_t RepeatedStarts::find(bool value, std::uint64_t bit) const {
  for (; bit < 64 * bitmap_.size(); bit = (bit | 63) + 1) {
    const std::uint64_t word = bitmap_[static_cast<std::size_t>(bit / 64)];
    if (const std::uint64_t rest = (value ? word : ~word) >> bit % 64)
      return bit + simd::lowest_bit(rest);
  }
  return bit;
}

}  // namespace occur::passages
