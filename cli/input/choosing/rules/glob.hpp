// A shell pattern for a path: a wildcard for each component, or `**` for any number of them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "input/choosing/rules/wildcard.hpp"

namespace cli {

/// Returns the names between a path's slashes, without the empty ones and ".".
std::vector<std::string_view> components_of(std::string_view path);

class Glob {
 public:
  Glob(std::string_view pattern, Dialect dialect);

  /// Whether it matches all of the path's components.
  [[nodiscard]] bool matches(std::string_view path) const;

 private:
  std::vector<std::optional<Wildcard>> parts_;  // nothing for **
};

}  // namespace cli
