// A column of texts, from a tuple or through Arrow's C interfaces.
#pragma once

#include <deque>

#include "columns/chunk.hpp"
#include "gil.hpp"

namespace core {

class Column {
 public:
  /// Throws unless its rows are of the wanted kind.
  Column(nb::handle source, Kind wanted);

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Releases the GIL. For each batch of rows in turn, calls `on_missing(row)` for those that are
  /// missing, and then `on_batch(rows, first_row)`. A long row goes to
  /// `on_long_row(released, text, row)` instead, which must check for signals itself.
  void each_batch(auto on_missing, auto on_batch, auto on_long_row) const {
    Released released;
    RowBuffer buffer;
    std::size_t chunk_start = 0;
    for (const Chunk& chunk : chunks_) {
      for (std::size_t first = 0; first < chunk.size(); released.check_signals()) {
        const occur::Rows rows = chunk.batch(first, buffer);
        const std::size_t checked_rows = chunk.may_have_missing() ? rows.size() : 0;
        for (std::size_t row = first; row < first + checked_rows; ++row) {
          if (chunk.is_missing(row)) on_missing(chunk_start + row);
        }
        if (rows[0].size() > long_row) {
          on_long_row(released, rows[0], chunk_start + first);
        } else {
          on_batch(rows, chunk_start + first);
        }
        first += rows.size();
      }
      chunk_start += chunk.size();
    }
  }

 private:
  void take_tuple(const nb::tuple& rows, Kind wanted);
  void take_array(const nb::tuple& capsules, Kind wanted);
  void take_stream(nb::handle capsule, Kind wanted);
  void set_kind(Kind wanted);

  Owned<ArrowSchema> schema_;
  std::deque<Owned<ArrowArray>> arrays_;
  std::vector<Chunk> chunks_;
  Kind kind_ = Kind::either;
  std::size_t size_ = 0;
};

}  // namespace core
