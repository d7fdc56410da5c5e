#include "input/stitcher.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <occur/find.hpp>

#include "options/command.hpp"

namespace cli {
namespace {

/// Small enough to be searched in the cache that it was read into. Tests make it tiny.
std::size_t usual_size() {
  static const std::size_t size = [] {
    const char* const chosen = std::getenv("OCCUR_TEST_BLOCK_SIZE");
    return chosen == nullptr ? std::size_t{256} << 10 : parse_number(chosen, 1, 1 << 30);
  }();
  return size;
}

}  // namespace

std::span<char> BlockBuffer::prepare(std::size_t headroom, std::size_t size) {
  constexpr std::size_t page = 4096;  // the kernel copies fastest between aligned pages
  if (const std::size_t needed = headroom + page + size; needed > capacity_) {
    memory_ = std::make_unique_for_overwrite<char[]>(needed);
    capacity_ = needed;
  }
  fresh_ = memory_.get() + headroom;
  fresh_ += page - reinterpret_cast<std::uintptr_t>(fresh_) % page;
  return {fresh_, size};
}

Stitcher::Stitcher(BlockRule rule, std::uint64_t first_offset)
    : rule_(rule), next_{.offset = first_offset, .line_start = first_offset} {}

std::span<char> Stitcher::prepare(BlockBuffer& buffer) const {
  return buffer.prepare(2 * rule_.margin, std::max(usual_size(), 2 * rule_.margin));
}

Block Stitcher::stitch(BlockBuffer& buffer, const Piece& piece) {
  char* const first = buffer.fresh() - carried_.size();
  std::ranges::copy(carried_, first);
  Block block = next_;
  block.text = {first, carried_.size() + piece.size};
  block.fresh = carried_.size();
  block.ending = piece.ending;
  if (piece.ending == Ending::last) return block;

  const std::size_t passed = block.text.size() - std::min(block.text.size(), 2 * rule_.margin);
  carried_ = block.text.substr(passed);
  next_.offset += passed;
  if (rule_.numbers_lines) {
    const std::uint64_t newlines = carried_newlines_ + piece.newlines;
    carried_newlines_ = occur::count(carried_, "\n");
    next_.line += newlines - carried_newlines_;
    if (newlines > carried_newlines_) {
      const auto* const newline = static_cast<const char*>(::memrchr(first, '\n', passed));
      next_.line_start = block.offset + static_cast<std::size_t>(newline - first) + 1;
    }
  }
  return block;
}

}  // namespace cli
