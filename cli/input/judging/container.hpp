// Recognises archives and compressions by their first bytes.
#pragma once

#include <cstdint>
#include <string_view>

namespace cli {

inline constexpr std::string_view zip_member_signature = "PK\3\4";
inline constexpr std::string_view split_zip_signature = "PK\7\bPK\3\4";
inline constexpr std::string_view seven_zip_signature = "7z\xbc\xaf\x27\x1c";

/// An unreadable container is one that the tool recognises, but cannot open.
enum class ContainerKind : std::uint8_t { none, archive, compression, unreadable };

/// An archive or a compression format.
struct Container {
  explicit operator bool() const { return kind != ContainerKind::none; }

  ContainerKind kind = ContainerKind::none;
  std::string_view name;
};

/// Brotli and lzma have no signature, so the path is a clue too.
Container container_of(std::string_view head, std::string_view path = "");

}  // namespace cli
