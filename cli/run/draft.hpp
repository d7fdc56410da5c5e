#pragma once

#include <cassert>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace cli {

/// What a command makes of one block. It has no effect until it is committed, so a thread can write
/// it before the block's turn, and it can be dropped.
class Draft {
 public:
  using Commit = std::function<void(const Draft&)>;

  /// Says that the first `out_size` bytes of `out` stand for the input up to the offset
  /// `input_end`.
  struct Alignment {
    std::uint64_t input_end;
    std::size_t out_size;
  };

  /// `buffer` is reused from block to block, to keep its memory.
  Draft(std::string& buffer, Commit commit) : out(buffer), commit_(std::move(commit)) {
    out.clear();
  }

  /// Hands over what the draft holds, and empties it. The callback throws if the draft must be
  /// dropped instead.
  void commit() {
    commit_(*this);
    out.clear();
    count = 0;
    patterns.clear();
    alignments.clear();
  }

  /// A block may give far more than its own size, so a large draft is committed in parts.
  void commit_if_full() {
    if (out.size() + std::span(patterns).size_bytes() + std::span(alignments).size_bytes() >=
        capacity)
      commit();
  }

  /// A command that rewrites its input calls this after each piece that it has copied or replaced.
  void align(std::uint64_t input_end) {
    if (!notes_alignments) return;
    assert(alignments.empty() || alignments.back().input_end <= input_end);
    alignments.push_back({input_end, out.size()});
  }

  static constexpr std::size_t capacity = std::size_t{1} << 20;

  std::string& out;
  std::uint64_t count = 0;
  /// The pattern of each match, if they are counted one by one.
  std::vector<std::size_t> patterns;
  /// Only a diff needs the alignments, and noting them takes time.
  bool notes_alignments = false;
  std::vector<Alignment> alignments;

 private:
  Commit commit_;
};

}  // namespace cli
