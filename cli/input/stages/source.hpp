// A stage of input: a file, or something that decodes another stage.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace cli {

enum class Wait : bool { no, yes };

class Source {
 public:
  virtual ~Source() = default;

  /// Gives at least one byte, or 0 at the end. Gives nothing if it would have to wait and may not.
  /// Damage is thrown as a Failure, after every byte before it has been given.
  virtual std::optional<std::size_t> read(std::span<char> into, Wait wait) = 0;
};

}  // namespace cli
