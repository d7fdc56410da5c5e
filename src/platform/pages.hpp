// Memory for large tables that are read at random.
#pragma once

#include <span>

#include "platform/system.hpp"

namespace occur::detail {

/// As reserve(), in large pages.
void reserve_table(auto& table, std::size_t size) {
  table.reserve(size);
  platform::prefer_large_pages(std::as_writable_bytes(std::span(table.data(), size)));
}

/// As resize(), in large pages.
void resize_table(auto& table, std::size_t size) {
  reserve_table(table, size);
  table.resize(size);
}

}  // namespace occur::detail
