// The starts of the repeated windows. They come in any order, and leave in the order of the corpus.
// A bit for each byte of the corpus might not fit, so they are dealt into stretches, and one
// stretch at a time becomes a bitmap.
#pragma once

#include <cstdint>
#include <deque>
#include <mutex>
#include <occur/searcher.hpp>
#include <optional>
#include <span>
#include <vector>

#include "passages/repeated/budget.hpp"
#include "passages/repeated/spool.hpp"

namespace occur::passages {

class RepeatedStarts {
 public:
  RepeatedStarts(std::uint64_t corpus_size, const Budget& budget, Scratch& scratch);

  /// Safe to call from several threads.
  void add(std::span<const Range> starts);

  /// The next run of starts. One that crosses from a stretch to the next comes in two parts.
  std::optional<Range> next();

 private:
  void load_next_stretch();
  /// The first bit from `bit` on that has this value, or else the number of bits.
  [[nodiscard]] std::uint64_t find(bool value, std::uint64_t bit) const;

  std::uint64_t stretch_size_;
  std::size_t block_size_;
  std::mutex mutex_;
  std::deque<Spool> stretches_;
  std::size_t loaded_ = 0;
  std::vector<std::uint64_t> bitmap_;
  std::uint64_t next_bit_ = 0;
};

}  // namespace occur::passages
