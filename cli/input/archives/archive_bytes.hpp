// The bytes of an archive by their offsets, whether they lie in a file, in memory or in a stream.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "input/stages/file.hpp"

namespace cli {

/// An offset past the end of any bytes.
inline constexpr std::uint64_t no_end = std::numeric_limits<std::int64_t>::max();

class ArchiveBytes {
 public:
  virtual ~ArchiveBytes() = default;

  /// Some of the bytes from `start` up to `end`, or none if there are none. They are valid until
  /// the next call.
  virtual std::string_view some(std::uint64_t start, std::uint64_t end) = 0;

  /// Returns the number of all bytes, or nothing for a stream.
  [[nodiscard]] virtual std::optional<std::uint64_t> size() const = 0;

  /// Returns all the bytes from `start` up to `end`, as far as they exist.
  std::string copy(std::uint64_t start, std::uint64_t end);

  /// Reads a stream up to an offset, and so meets any damage before it.
  void pass_to(std::uint64_t end) {
    if (!size()) some(end - 1, end);
  }
};

/// How far a caller may go back in a stream, from the furthest offset that it has asked for.
inline constexpr std::size_t stream_memory = std::size_t{8} << 10;

// Each of these only borrows what it is given.
std::unique_ptr<ArchiveBytes> stored_in_file(const File& seekable);
std::unique_ptr<ArchiveBytes> stored_in_memory(std::string_view bytes);
std::unique_ptr<ArchiveBytes> stored_in_stream(ByteSource& source);

}  // namespace cli
