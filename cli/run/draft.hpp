#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace cli {

/// What a command makes of one block. It has no effect until it is committed, so a thread can write
/// it before the block's turn, and it can be dropped.
class Draft {
 public:
  using Commit = std::function<void(const Draft&)>;

  /// `buffer` is reused from block to block, to keep its memory.
  Draft(std::string& buffer, Commit commit) : out(buffer), commit_(std::move(commit)) {
    out.clear();
  }

  /// Hands over what the draft holds, and empties it. It throws if the draft is dropped instead.
  void commit() {
    commit_(*this);
    out.clear();
    count = 0;
    patterns.clear();
  }

  /// A block may give far more than its own size, so a large draft is committed in parts.
  void commit_if_full() {
    if (out.size() + patterns.size() * sizeof patterns[0] >= capacity) commit();
  }

  static constexpr std::size_t capacity = std::size_t{1} << 20;

  std::string& out;
  std::uint64_t count = 0;
  /// The pattern of each match, if they are counted one by one.
  std::vector<std::size_t> patterns;

 private:
  Commit commit_;
};

}  // namespace cli
