// Turns runs of bytes, read in any order, into blocks.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "input/block.hpp"
#include "input/splitters/documents.hpp"

namespace cli {

/// Returns how many new bytes a block has, unless its overlap is larger. That is few enough to stay
/// in the cache between reading and searching. Tests set it very low.
std::size_t usual_block_size();

/// Memory for one block: room for what is carried over, then for the new bytes.
class BlockBuffer {
 public:
  /// Makes room, and returns the span into which the new bytes are read.
  std::span<char> prepare(std::size_t headroom, std::size_t size);
  [[nodiscard]] char* fresh() const { return fresh_; }

  /// Returns `before` followed by the first `size` new bytes. It may take over the string's memory.
  std::string_view join(std::string& before, std::size_t size);

  BegunDocuments documents;

 private:
  std::string long_line_;
  std::unique_ptr<char[]> memory_;
  std::size_t capacity_ = 0;
  char* fresh_ = nullptr;
};

/// New bytes in a BlockBuffer.
struct NewBytes {
  std::uint64_t ticket = 0;  // the number of its block
  std::size_t size = 0;
  std::uint64_t newlines = 0;
  Ending ending = Ending::more;
  BegunDocuments documents;  // the documents that begin in the new bytes
};

class Stitcher {
 public:
  Stitcher(BlockRule rule, std::uint64_t first_offset);

  /// Makes room for a chunk. Safe to call from several threads.
  std::span<char> prepare(BlockBuffer& buffer) const;

  /// Chunks must come in order. The block lives in the buffer. Throws if a line is too long.
  Block stitch(BlockBuffer& buffer, NewBytes& chunk);

 private:
  Block with_overlap(BlockBuffer& buffer, const NewBytes& chunk);
  Block of_whole_lines(BlockBuffer& buffer, const NewBytes& chunk);
  void add_documents(Block& block, BegunDocuments& own, BegunDocuments fresh);

  BlockRule rule_;
  std::uint64_t next_ticket_ = 0;
  std::string carried_;
  BegunDocuments carried_documents_;
  Block next_;  // the offset and the line at which carried_ starts
  std::uint64_t carried_newlines_ = 0;
};

}  // namespace cli
