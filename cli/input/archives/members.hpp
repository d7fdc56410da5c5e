// The files in one archive, in their stored order.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "input/stages/source.hpp"

namespace cli {

struct Member {
  std::string name;
  /// It has no data, since the archive stores that with another of its names.
  bool is_hard_link = false;
};

/// As a ByteSource, it gives the bytes of the current member.
class Members : public ByteSource {
 public:
  /// Turns to the next member; nothing at the end. Throws if it cannot go any further.
  virtual std::optional<Member> next() = 0;

  /// The offset of the first stored byte that it has not used.
  [[nodiscard]] virtual std::uint64_t used_to() const = 0;
};

}  // namespace cli
