// What the search engines have in common.
//
// An engine answers one question: which is the longest key that starts at each place? The shorter
// keys there are its prefixes, so modes, whole words and counts all follow from the answer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace occur::detail {

struct Hit {
  std::uint32_t start;  // from the start of the range that was scanned
  std::uint32_t key;
};

/// Kernels write hits without a branch, so up to this many past the last one.
inline constexpr std::size_t spare_hits = 8;

/// Memory for the hits of a range.
class HitBuffer {
 public:
  Hit* room_for(std::size_t starts) {
    if (starts + spare_hits > size_) {
      hits_ = std::make_unique_for_overwrite<Hit[]>(starts + spare_hits);
      size_ = starts + spare_hits;
    }
    return hits_.get();
  }

 private:
  std::unique_ptr<Hit[]> hits_;
  std::size_t size_ = 0;
};

/// One thread's use of an engine.
class Scanner {
 public:
  virtual ~Scanner() = default;

  /// Writes the hits that start in [from, to) in order, and returns their number. `hits` has room
  /// for one a place, and the spare ones. Takes time linear in the range plus the longest key.
  virtual std::size_t scan(std::string_view text, std::size_t from, std::size_t to, Hit* hits) = 0;

  /// The number of hits, if there is one key and they can be counted without being listed.
  virtual std::optional<std::uint64_t> count(std::string_view /*text*/, std::size_t /*from*/,
                                             std::size_t /*to*/) {
    return std::nullopt;
  }

  /// The work done so far, in steps of bounded cost. Tests check linearity with it.
  [[nodiscard]] virtual std::uint64_t steps() const = 0;
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// The scanner borrows the engine.
  [[nodiscard]] virtual std::unique_ptr<Scanner> scanner() const = 0;
};

}  // namespace occur::detail
