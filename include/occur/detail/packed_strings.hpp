// Strings laid end to end. Millions of short ones take a fraction of the memory of a vector of
// std::string, and can be searched as Rows.
#pragma once

#include <cassert>
#include <cstdint>
#include <occur/rows.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace occur::detail {

/// `Offset` is one of the two types that Rows takes. The caller sees to it that the bytes fit.
template <class Offset = std::int64_t>
struct PackedStrings {
  void add(std::string_view string) {
    bytes += string;
    end_string();
  }
  /// Makes a string of what was appended to `bytes` since the last one.
  void end_string() {
    assert(std::in_range<Offset>(bytes.size()));
    offsets.push_back(static_cast<Offset>(bytes.size()));
  }
  void append_to_last(std::string_view more) {
    assert(size() > 0);
    offsets.pop_back();
    add(more);
  }

  [[nodiscard]] std::size_t size() const { return offsets.size() - 1; }
  [[nodiscard]] std::size_t start_of(std::size_t i) const {
    return static_cast<std::size_t>(offsets[i]);
  }
  std::string_view operator[](std::size_t i) const {
    return {bytes.data() + start_of(i), start_of(i + 1) - start_of(i)};
  }
  [[nodiscard]] Rows rows() const { return {bytes, offsets}; }

  std::string bytes;
  std::vector<Offset> offsets{0};
};

}  // namespace occur::detail
