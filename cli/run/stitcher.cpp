#include "run/stitcher.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

#include "newlines.hpp"
#include "numbers.hpp"

namespace cli {

std::size_t usual_block_size() {
  static const std::size_t size = [] {
    const char* const chosen = std::getenv("OCCUR_TEST_BLOCK_SIZE");
    return chosen == nullptr ? std::size_t{256} << 10 : parse_number(chosen, 1, 1 << 30);
  }();
  return size;
}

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

std::string_view BlockBuffer::join(std::string& before, std::size_t size) {
  if (before.size() > static_cast<std::size_t>(fresh_ - memory_.get())) {
    return long_line_ = std::move(before.append(fresh_, size));
  }
  long_line_.clear();
  long_line_.shrink_to_fit();
  return {std::ranges::copy_backward(before, fresh_).out, before.size() + size};
}

Stitcher::Stitcher(BlockRule rule, std::uint64_t first_offset)
    : rule_(rule), next_{.offset = first_offset, .line_start = first_offset} {}

std::span<char> Stitcher::prepare(BlockBuffer& buffer) const {
  constexpr std::size_t usual_line = std::size_t{64} << 10;  // A longer one costs a copy.
  return buffer.prepare(rule_.whole_lines ? usual_line : rule_.overlap,
                        std::max(usual_block_size(), rule_.overlap));
}

Block Stitcher::stitch(BlockBuffer& buffer, NewBytes& chunk) {
  assert(next_.ending != Ending::last && chunk.ticket == next_ticket_);
  next_ticket_ = chunk.ticket + 1;
  next_.ending = chunk.ending;
  Block block = rule_.whole_lines ? of_whole_lines(buffer, chunk) : with_overlap(buffer, chunk);
  add_documents(block, buffer.documents, std::move(chunk.documents));
  return block;
}

/// A splitter may be ahead of the bytes that it has given, so some documents begin past the block.
void Stitcher::add_documents(Block& block, BegunDocuments& own, BegunDocuments fresh) {
  if (carried_documents_.starts.empty() && fresh.starts.empty()) return;
  own = std::exchange(carried_documents_, {});
  std::ranges::move(fresh.names, std::back_inserter(own.names));
  std::ranges::copy(fresh.starts, std::back_inserter(own.starts));
  const auto begun_before = [&](std::uint64_t offset) {
    const auto later = std::ranges::lower_bound(own.starts, static_cast<std::int64_t>(offset));
    return static_cast<std::size_t>(later - own.starts.begin());
  };
  for (std::size_t i = begun_before(next_.offset + 1) - 1; i < own.starts.size(); ++i)
    carried_documents_.add(own.names[i], own.starts[i]);

  own.starts.resize(begun_before(block.window().end()));
  for (std::int64_t& start : own.starts) start -= static_cast<std::int64_t>(block.offset);
  block.names = std::span(own.names).first(own.starts.size());
  own.starts.push_back(std::ssize(block.text));
  block.bounds = own.starts;
}

Block Stitcher::of_whole_lines(BlockBuffer& buffer, const NewBytes& chunk) {
  const std::string_view fresh(buffer.fresh(), chunk.size);
  const std::size_t first_line =
      carried_.size() + std::min(fresh.find(rule_.line_end), fresh.size());
  if (rule_.are_records && first_line > longest_record) {
    throw Failure("line {}: a record passes the limit of {} MiB; 'jq -c .[]' splits an array",
                  next_.line, longest_record >> 20);
  }
  if (first_line > most_held) {
    throw Failure("a line passes the limit of {} MiB; 'occur find' has no such limit",
                  most_held >> 20);
  }
  const std::size_t whole = chunk.ending == Ending::last
                                ? fresh.size()
                                : line_start(fresh, 0, fresh.size(), rule_.line_end);
  Block block = next_;
  if (whole > 0 || chunk.ending == Ending::last) {
    block.text = buffer.join(carried_, whole);
    carried_.clear();
  }
  carried_ += fresh.substr(whole);
  next_.line_start = next_.offset += block.text.size();
  next_.line += chunk.newlines;
  return block;
}

Block Stitcher::with_overlap(BlockBuffer& buffer, const NewBytes& chunk) {
  Block block = next_;
  block.text = buffer.join(carried_, chunk.size);
  block.fresh = carried_.size();
  if (chunk.ending == Ending::last) return block;

  const std::size_t passed = block.text.size() - std::min(block.text.size(), rule_.overlap);
  carried_ = block.text.substr(passed);
  next_.offset += passed;
  if (rule_.numbers_lines) {
    const std::uint64_t newlines = carried_newlines_ + chunk.newlines;
    carried_newlines_ = count_lines(carried_);
    next_.line += newlines - carried_newlines_;
    if (newlines > carried_newlines_)
      next_.line_start = block.offset + line_start(block.text, 0, passed);
  }
  return block;
}

}  // namespace cli
