// Memory for large tables that are read at random.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <span>

namespace occur::detail {

/// Asks for large pages, before the memory is first written. Without them, most lookups in a table
/// of many megabytes also miss the processor's cache of addresses.
template <class T>
void prefer_large_pages([[maybe_unused]] std::span<T> memory) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large_page = std::size_t{2} << 20;
  char* const first = reinterpret_cast<char*>(memory.data());
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(first) % large_page;
  if (memory.size_bytes() < skipped + large_page) return;
  ::madvise(first + skipped, (memory.size_bytes() - skipped) / large_page * large_page,
            MADV_HUGEPAGE);
#endif
}

/// As reserve(), in large pages.
template <class Vector>
void reserve_table(Vector& table, std::size_t size) {
  table.reserve(size);
  prefer_large_pages(std::span(table.data(), size));
}

}  // namespace occur::detail
