// Turns chunks of any size into windows of a bounded size, each with as much of the one before as
// its reader still needs.
#pragma once

#include <cassert>
#include <cstdint>
#include <occur/searcher.hpp>
#include <string>
#include <string_view>

#include "steps.hpp"

namespace occur::detail {

class StreamTail {
 public:
  /// A window has at most `slice` new bytes.
  explicit StreamTail(std::size_t slice) : slice_(slice) {}

  void start_at(std::uint64_t offset) {
    held_.clear();
    needed_from_ = end_ = offset;
  }

  /// Calls `read(window)`, which returns the offset of the first byte that it needs again in the
  /// next window. A window that lies within the chunk is not copied.
  void feed(std::string_view chunk, Ending ending, const auto& read) {
    const std::uint64_t base = end_;
    const auto from_chunk = [&](std::uint64_t begin) {
      return chunk.substr(static_cast<std::size_t>(begin - base),
                          static_cast<std::size_t>(end_ - begin));
    };
    for (bool has_more = true; has_more;) {
      const std::string_view fresh = chunk.substr(static_cast<std::size_t>(end_ - base), slice_);
      end_ += fresh.size();
      has_more = end_ < base + chunk.size();
      const bool is_in_place = needed_from_ >= base;
      const std::string_view bytes = is_in_place ? from_chunk(needed_from_) : held_ += fresh;
      const std::uint64_t next =
          read(Window{bytes, needed_from_, has_more ? Ending::more : ending});
      assert(needed_from_ <= next && next <= end_);
      if (!is_in_place && next > needed_from_) {
        held_.erase(0, static_cast<std::size_t>(next - needed_from_));
        take_steps_over(held_.size());
      }
      needed_from_ = next;
    }
    if (needed_from_ >= base) held_ = from_chunk(needed_from_);
  }

 private:
  std::size_t slice_;
  std::string held_;
  std::uint64_t needed_from_ = 0;
  std::uint64_t end_ = 0;
};

}  // namespace occur::detail
