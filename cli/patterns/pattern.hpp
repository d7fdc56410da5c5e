#pragma once

#include <string>

namespace cli {

/// A byte of the text suits a position if `byte & mask[at]` is `bytes[at]`. So the hex pattern
/// `e8 ?? 5?` has the bytes e8 00 50, and the mask ff 00 f0.
struct Pattern {
  std::string bytes;
  /// It is empty unless some position is open.
  std::string mask;
};

}  // namespace cli
