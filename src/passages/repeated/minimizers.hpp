// The minimizer of a window is the least hash among its k-mers, its substrings of k bytes. Equal
// windows have the same minimizer, so each minimizer's windows can be compared apart from all
// others. Neighbouring windows mostly share their minimizer too, and are kept together as a span.
//
//     k-mer hashes   7 2 9 4 8 6 1 5      with three k-mers in a window
//     minimizers     2 2 4 4 1 1
//     spans          [ ] [ ] [ ]
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "passages/window_hasher.hpp"

namespace occur::passages {

/// Windows in a row that have one minimizer.
struct Span {
  /// The number of bytes that the span covers, if a window has `length` bytes.
  [[nodiscard]] std::size_t bytes(std::size_t length) const { return windows + length - 1; }

  std::uint64_t position;
  /// A hash of the minimizer.
  std::uint32_t key;
  std::uint32_t windows : 31;
  /// Whether the minimizer stands at several places. Only then can two of its windows be equal.
  std::uint32_t is_periodic : 1;
};

class Minimizer {
 public:
  /// Windows have `length` bytes, and `width` k-mers.
  Minimizer(std::size_t length, std::size_t width, std::uint64_t base)
      : length_(length), width_(width), hasher_(length - width + 1, base) {}

  /// Divides all windows of a text into spans. `position` is the text's offset in the corpus. The
  /// result is valid until the next call.
  const std::vector<Span>& spans_of(std::string_view text, std::uint64_t position);

 private:
  [[nodiscard]] std::size_t least_in(std::size_t window) const;

  std::size_t length_;
  std::size_t width_;
  WindowHasher hasher_;
  std::vector<std::uint64_t> hashes_;
  std::vector<Span> spans_;
};

}  // namespace occur::passages
