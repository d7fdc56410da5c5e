// A column of texts, as the library can search it.
#pragma once

#include <deque>

#include "columns/chunk.hpp"
#include "gil.hpp"

namespace core {

/// It copies the rows of a tuple, and borrows those of an object with Arrow's C interfaces.
class TextColumn {
 public:
  /// Throws unless the source's rows are of the wanted kind.
  TextColumn(nb::handle source, Kind wanted);
  TextColumn(const TextColumn&) = delete;
  TextColumn& operator=(const TextColumn&) = delete;
  ~TextColumn() = default;

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// Releases the GIL. For each batch of rows in turn, calls `on_missing(row)` for those that are
  /// missing, and then `on_batch(rows, first_row)`. A long row goes to
  /// `on_long_row(released, text, row)` instead, which must check for signals itself.
  void each_batch(auto on_missing, auto on_batch, auto on_long_row) const {
    ReleasedGil released;
    occur::PackedStrings<> buffer;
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

  /// Releases the GIL, and calls `on_row(row, text, in_slices)` for each row. For a missing row it
  /// calls `on_missing(row)` first, and the text is empty. Work on a text that may take long should
  /// go through `in_slices(text, on_slice)`, which checks for signals between the slices.
  void each_row(auto on_row, auto on_missing) const {
    std::deque<std::size_t> missing;
    const auto take = [&](std::size_t row, std::string_view text, ReleasedGil* released) {
      if (!missing.empty() && missing.front() == row) {
        missing.pop_front();
        on_missing(row);
        text = {};
      }
      on_row(row, text, [released](std::string_view whole, const auto& on_slice) {
        for (std::size_t at = 0; at < whole.size(); at += long_row) {
          if (released != nullptr) released->check_signals();
          on_slice(whole.substr(at, long_row));
        }
      });
    };
    each_batch([&](std::size_t row) { missing.push_back(row); },
               [&](const occur::Rows& rows, std::size_t first) {
                 for (std::size_t row = 0; row < rows.size(); ++row)
                   take(first + row, rows[row], nullptr);
               },
               [&](ReleasedGil& released, std::string_view text, std::size_t row) {
                 take(row, text, &released);
               });
  }
  void each_row(auto on_row) const {
    each_row(on_row, [](std::size_t /*row*/) {});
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
