// The minimizer of a window is the least hash among its
// k-mers. Equal windows have the same one, so they can be sought in separate groups. Neighbours
// mostly have the same one too, so they travel together, as a span.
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
  /// How many it covers, if a window has `length`.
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

  /// Parts all windows of a text, which lies at `position`. The result is valid until the next
  /// call.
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
