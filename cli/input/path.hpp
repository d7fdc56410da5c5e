#pragma once

#include <string>

namespace cli {

struct Path {
  std::string text;
  /// Opening or reading it may wait for another process.
  bool may_block = false;
  /// The user named it; it was not met in a directory.
  bool is_named = true;
  /// Why it could not be listed, to be reported in its turn.
  std::string failure;
};

}  // namespace cli
