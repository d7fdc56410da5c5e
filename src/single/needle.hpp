// One pattern, with the tables that its search needs. They take O(m) time and space for m bytes.
//
// Example: "abab" has the prefix function 0 0 1 2, so its period is 4 - 2 = 2. Its shifts are
// 1 1 3 3. After "aba" and a mismatch, the border "a" suggests a shift of 2, but that would compare
// a 'b' with the byte that just proved to be no 'b'. So shift[3] is 3.
#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "hashing.hpp"
#include "simd/word.hpp"

namespace occur::single {

/// The offsets in the pattern that the filter compares.
struct ProbeOffsets {
  static constexpr std::size_t most = 16;
  std::array<std::uint32_t, most> at{};
  std::size_t count = 0;
};

/// A q-gram filter: a hashed bit set of the substrings of q bytes at a long pattern's first
/// `stride` offsets. A sample is a q-gram of the text. Any occurrence that starts at a sample, or
/// less than `stride` before it, holds it at one of those offsets. So a sample that is not in the
/// set rules out `stride` starts. q is 8, or 16 for a long enough pattern.
///
/// Example: a pattern of 20 bytes has 13 8-grams. The sample text[12, 20) tests the starts 0 to 12.
class QGramFilter {
 public:
  QGramFilter(std::string_view pattern, bool fold);

  /// 0 if the pattern is too short to be sampled.
  [[nodiscard]] std::size_t stride() const { return stride_; }

  /// Whether samples are at least two cache lines of 64 bytes apart, so that some lines are never
  /// read. The constructor then rounds the stride down to a whole number of lines.
  [[nodiscard]] bool skips_lines() const { return stride_ >= 128; }

  /// How far back a sample must move for its address to be a multiple of the stride. No sample then
  /// spans two cache lines, and a search that resumes reads the lines that were prefetched for it.
  [[nodiscard]] std::size_t off_grid(const char* sample) const {
    return skips_lines() ? reinterpret_cast<std::uintptr_t>(sample) % stride_ : 0;
  }

  /// 1 if the sample may be in the set, and 0 if it is not. Reads q bytes.
  [[nodiscard]] std::uint64_t may_hold(const char* sample) const {
    assert(stride_ > 0);
    const std::size_t bit = hash(sample);
    return set_[bit / 64] >> (bit % 64) & 1;
  }

 private:
  static constexpr int hash_bits = 16;

  [[nodiscard]] std::size_t hash(const char* qgram) const {
    const std::uint64_t first = simd::load_word(qgram) | case_bits_;
    const std::uint64_t second = simd::load_word(qgram + gap_) | case_bits_;
    return hash_of_words(first, second) >> (64 - hash_bits);
  }

  std::uint64_t case_bits_;  // ORed into each byte, so that both cases hash alike
  std::size_t gap_;          // q - 8: the distance between the two 8-byte loads
  std::size_t stride_ = 0;
  std::vector<std::uint64_t> set_;
};

struct Needle {
  /// Bytes after the pattern, so that a vector can be loaded at any offset in it.
  static constexpr std::size_t padding = 64;

  /// With `fold_ascii`, the pattern is in lower case and matches capitals too.
  Needle(std::string_view pattern, bool fold_ascii);

  /// How many later occurrences can overlap an occurrence, at most.
  [[nodiscard]] std::size_t overlaps() const { return period == size ? 0 : (size - 1) / period; }

  std::string bytes;
  std::size_t size;
  bool fold;
  std::size_t period;
  /// How far apart two occurrences must be in order not to overlap. Without a border they cannot,
  /// so it is 1.
  std::size_t step_apart;
  /// How far the pattern moves on after a mismatch at each offset: 1 <= shift[i] <= i + 1.
  std::vector<std::uint32_t> shift;
  /// The offsets of the best probes, best first. The first three entries are always valid: a
  /// shorter pattern repeats its best one.
  ProbeOffsets rarest;
  /// Whether the first two probes are such rare bytes that, in usual text, they both match at about
  /// one start in a thousand or fewer. Always false for under four bytes.
  bool has_rare_pair;
  /// Whether the pattern has each byte; with `fold`, in either case.
  std::array<bool, 256> has{};
  QGramFilter qgrams;
};

}  // namespace occur::single
