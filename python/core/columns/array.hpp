// An Arrow array that this module owns: the answer to a call, or a copy of a Python list.
#pragma once

#include <memory>

#include "columns/chunk.hpp"

namespace core {

struct Array : std::enable_shared_from_this<Array> {
  enum class Type : std::uint8_t { boolean, integer, str, bytes };

  explicit Array(Type of_type) : type(of_type) {}

  /// The type for rows of text. A column that could be of either kind becomes one of str.
  static Type type_for(Kind kind) { return kind == Kind::bytes ? Type::bytes : Type::str; }

  void set_missing(std::size_t row);
  [[nodiscard]] bool is_missing(std::size_t row) const {
    return row < missing.size() && missing[row] != 0;
  }
  [[nodiscard]] std::size_t size() const;

  /// Exports the array through Arrow's structs, which keep it alive until they are released.
  void share(ArrowSchema& schema, ArrowArray& array) const;
  [[nodiscard]] nb::list to_list() const;

  Type type;
  std::vector<std::uint8_t> missing;  // 1 for each missing row, up to the last of them
  // One of these three holds the rows, according to `type`. The other two stay empty.
  std::vector<std::uint8_t> booleans;
  std::vector<std::uint64_t> integers;
  occur::PackedStrings<> texts;
};

}  // namespace core
