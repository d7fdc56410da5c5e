// Recognises archives and compressions by their first bytes.
#pragma once

#include <cstdint>
#include <string_view>

namespace cli {

inline constexpr std::string_view zip_member_signature = "PK\3\4";
inline constexpr std::string_view split_zip_signature = "PK\7\bPK\3\4";
inline constexpr std::string_view seven_zip_signature = "7z\xbc\xaf\x27\x1c";

/// An archive or a compression format.
struct Container {
  enum class Kind : std::uint8_t { none, archive, compression, unreadable };

  explicit operator bool() const { return kind != Kind::none; }

  Kind kind = Kind::none;
  std::string_view name;
};

/// Brotli and lzma have no signature, so the path is a clue too.
Container container_of(std::string_view head, std::string_view path = "");

}  // namespace cli
