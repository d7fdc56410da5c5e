// From offsets in a whole text to the bytes of a Window, and from Rows to windows.
#pragma once

#include <cassert>
#include <occur/rows.hpp>
#include <occur/searcher.hpp>

namespace occur {

/// Turns an offset in the whole text into an index in the window's bytes.
inline std::size_t index_in(const Window& window, std::uint64_t offset) {
  assert(window.offset <= offset && offset <= window.end());
  return static_cast<std::size_t>(offset - window.offset);
}

inline std::string_view rest_of(const Window& window, std::uint64_t from) {
  return window.bytes.substr(index_in(window, from));
}

inline std::string_view bytes_at(const Window& window, Range range) {
  assert(range.begin <= range.end);
  return window.bytes.substr(0, index_in(window, range.end)).substr(index_in(window, range.begin));
}

/// A row, as a window of joined(rows).
inline Window row_window(const Rows& rows, std::size_t row) {
  return {rows[row], static_cast<std::uint64_t>(rows[row].data() - rows[0].data())};
}

/// The bytes of all rows as one text. There must be a row.
inline std::string_view joined(const Rows& rows) {
  return {rows[0].data(), static_cast<std::size_t>(row_window(rows, rows.size() - 1).end())};
}

}  // namespace occur
