// The operations on an OffsetMap that only the library needs.
#pragma once

#include <occur/offset_map.hpp>

namespace occur::detail {

struct OffsetMapInternals {
  /// As OffsetMap::original_of, with a `hint` as for OffsetMap::piece_at.
  static Range original_of(const OffsetMap& map, Range derived, std::size_t& hint) {
    return map.original_of(derived, hint);
  }

  /// Returns a map with only the changes that are needed to look up these derived bytes.
  static OffsetMap part_for(const OffsetMap& map, Range derived) {
    const std::size_t first = std::max<std::size_t>(map.changes_up_to(derived.begin, 0), 1) - 1;
    const std::size_t last = map.changes_up_to(derived.end, first);
    const auto changes = std::span(map.changes_).first(last).subspan(first);
    OffsetMap part;
    part.changes_.assign(changes.begin(), changes.end());
    return part;
  }

  static std::size_t memory_of(const OffsetMap& map) {
    return std::span(map.changes_).size_bytes();
  }

  /// Frees the changes that are needed only to look up the derived bytes before `byte`.
  static void drop_before(OffsetMap& map, std::uint64_t byte) {
    const auto later = static_cast<std::ptrdiff_t>(map.changes_up_to(byte, 0));
    if (later > 1) map.changes_.erase(map.changes_.begin(), map.changes_.begin() + later - 1);
  }
};

}  // namespace occur::detail
