// An Arrow array that this module owns: the answer to a call, or a copy of a Python list.
#pragma once

#include <memory>

#include "columns/chunk.hpp"

namespace core {

struct Array : std::enable_shared_from_this<Array> {
  enum class Type : std::uint8_t { boolean, integer, str, bytes };

  explicit Array(Type of_type) : type(of_type) {}

  void set_missing(std::size_t row);
  [[nodiscard]] bool is_missing(std::size_t row) const {
    return row < missing.size() && missing[row] != 0;
  }
  [[nodiscard]] std::size_t size() const;

  /// Fills Arrow's structs, which then share this array.
  void share(ArrowSchema& schema, ArrowArray& array) const;
  [[nodiscard]] nb::list to_list() const;

  Type type;
  std::vector<std::uint8_t> missing;  // 1 for each missing row, up to the last of them
  // The one that the type uses holds the rows.
  std::vector<std::uint8_t> booleans;
  std::vector<std::uint64_t> integers;
  occur::PackedStrings<> texts;
};

}  // namespace core
