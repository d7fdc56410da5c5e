#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace occur::passages {

/// A polynomial hash of each window of one length, as in Rabin-Karp. Its digits are words, so the
/// hash at i + 8 follows from that at i, and eight chains run side by side.
class WindowHasher {
 public:
  /// With a `base` of 0, all hashes collide.
  WindowHasher(std::size_t length, std::uint64_t base);

  /// Fills `hashes` with the hash of each window. The text must hold at least one window.
  void hash(std::string_view text, std::vector<std::uint64_t>& hashes) const;

 private:
  std::size_t length_;
  std::uint64_t base_;
  std::uint64_t top_power_ = 1;  // base_ to the power of the number of whole words in a window
};

}  // namespace occur::passages
