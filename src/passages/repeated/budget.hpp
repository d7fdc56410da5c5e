// How the memory is shared out: a quarter for the spools' full pages, a quarter for the pages that
// they are filling, and a quarter for the work of the moment. The rest is for what the allocator
// wastes, and for the lists of pages.
#pragma once

#include <algorithm>
#include <cstdint>
#include <occur/passages.hpp>

#include "common/thread_count.hpp"

namespace occur::passages {

struct Budget {
  explicit Budget(const RepeatedOptions& options)
      // A few spans must fit at once. A 32-bit program has only so many addresses.
      : all(static_cast<std::size_t>(std::clamp<std::uint64_t>(
            options.memory, 128 * options.min_length + 4096, ~std::size_t{0} / 4))),
        threads(std::clamp<std::size_t>(all / (256 * options.min_length + (std::size_t{2} << 20)),
                                        1, thread_count(options.threads))),
        // A item takes about 96 bytes beside its own, which are at least a window and its Span.
        piece(tables / (options.min_length + 16 + 96) * (options.min_length + 16)) {}

  std::size_t all;
  std::size_t threads;
  std::size_t full_pages = all / 4;
  std::size_t work = all / 4;
  /// For a spool among many, and for one that is written or read alone.
  std::size_t page = std::clamp<std::size_t>(all / 1024, 512, std::size_t{64} << 10);
  std::size_t block = std::clamp<std::size_t>(all / 128, 512, std::size_t{64} << 10);
  std::size_t most_partitions = all / 4 / page;
  /// Half of a thread's share is for its tables, and half for so many bytes of items.
  std::size_t tables = std::min(work / threads / 2, std::size_t{1} << 30);
  std::size_t piece;
};

}  // namespace occur::passages
