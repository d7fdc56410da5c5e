// Reads the rows of one Arrow array of strings or bytes, in any layout.
#pragma once

#include <optional>
#include <string>

#include "columns/arrow.hpp"
#include "common/packed_strings.hpp"
#include "view.hpp"

namespace core {

/// The most bytes in a batch of rows. A longer row is searched alone, in slices. Signals are
/// checked after each batch: often enough for Ctrl-C, and rarely enough to cost nothing.
inline constexpr std::size_t long_row = std::size_t{4} << 20;

/// A view of one array of a column. Arrow lets a missing row hold any bytes, so callers must ignore
/// what they find in such a row.
class Chunk {
 public:
  Chunk(const ArrowSchema& schema, const ArrowArray& array);

  /// The kind of an array's rows. Throws if they are no texts.
  static Kind kind_of(const ArrowSchema& schema);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool may_have_missing() const;
  [[nodiscard]] bool is_missing(std::size_t row) const;

  /// Returns one or more rows, from `first` on. Rows that lie end to end are returned in place, and
  /// others are copied to `buffer`. A long row comes alone, and is never copied.
  occur::Rows batch(std::size_t first, occur::PackedStrings<>& buffer) const;

 private:
  template <class Item>
  const Item* buffer_of(std::size_t number) const {
    return static_cast<const Item*>(array_.buffers[number]);
  }
  template <class Offset>
  occur::Rows in_place(std::size_t first) const;
  template <class Offset>
  std::string_view between_offsets(std::size_t row) const;
  [[nodiscard]] std::string_view viewed(std::size_t row) const;
  [[nodiscard]] std::size_t code(std::size_t row) const;
  [[nodiscard]] std::string_view text(std::size_t row) const;
  occur::Rows copied(std::size_t first, occur::PackedStrings<>& buffer, auto text_of_row) const;

  enum class Layout : std::uint8_t { nulls, offsets32, offsets64, views, fixed_width, dictionary };
  static std::pair<Layout, Kind> layout_of(const ArrowSchema& schema);

  const ArrowArray& array_;
  std::string_view format_;
  Layout layout_;
  std::size_t size_;
  std::size_t first_slot_;  // where row 0 lies in the buffers; not 0 if the array is a slice
  std::size_t width_ = 0;
  std::unique_ptr<Chunk> dictionary_;
};

}  // namespace core
