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
      // The memory must hold a few spans at once, and fit in a 32-bit address space.
      : all(static_cast<std::size_t>(std::clamp<std::uint64_t>(
            options.memory, 128 * options.min_length + 4096, ~std::size_t{0} / 4))),
        threads(std::clamp<std::size_t>(all / (256 * options.min_length + (std::size_t{2} << 20)),
                                        1, thread_count(options.threads))),
        // Each span takes about 96 bytes of tables beside its own bytes, which are at least a
        // window and the 16 of its Span.
        piece(tables / (options.min_length + 16 + 96) * (options.min_length + 16)) {}

  std::size_t all;
  std::size_t threads;
  std::size_t full_pages = all / 4;
  std::size_t work = all / 4;
  /// `page` is the page size of the spools that are filled side by side. `block` is that of a spool
  /// which is written or read alone.
  std::size_t page = std::clamp<std::size_t>(all / 1024, 512, std::size_t{64} << 10);
  std::size_t block = std::clamp<std::size_t>(all / 128, 512, std::size_t{64} << 10);
  std::size_t most_partitions = all / 4 / page;
  /// Half of a thread's share of `work` is for its tables. The other half is for a piece of a
  /// partition, of at most `piece` bytes.
  std::size_t tables = std::min(work / threads / 2, std::size_t{1} << 30);
  std::size_t piece;
};

}  // namespace occur::passages
