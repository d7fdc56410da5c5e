// The records that tell where things lie in a zip, as PKWARE's APPNOTE has them. libarchive reads
// everything else, but does not tell these positions.
#pragma once

#include <cstdint>
#include <string_view>

#include "common/little_endian.hpp"

namespace cli {

/// The part of a record that has a fixed size.
struct ZipRecord {
  [[nodiscard]] bool starts(std::string_view bytes) const {
    return bytes.size() >= size && bytes.starts_with(signature);
  }

  std::string_view signature;
  std::size_t size;
};

/// The directory has one for each member.
inline constexpr ZipRecord directory_record{"PK\1\2", 46};
/// Zip64 puts these two between the directory and the end record.
inline constexpr ZipRecord wide_end_record{"PK\6\6", 56};
inline constexpr ZipRecord locator_record{"PK\6\7", 20};
inline constexpr ZipRecord end_record{"PK\5\6", 22};

inline std::uint64_t zip_field(std::string_view record, std::size_t at, std::size_t size) {
  return occur::little_endian(record.substr(at, size));
}

/// Stands for an offset that needs more than 32 bits.
inline constexpr std::uint64_t wide_offset = 0xffffffff;

/// Of a directory record.
inline std::uint64_t member_offset_in(std::string_view record) { return zip_field(record, 42, 4); }

}  // namespace cli
