// From a path to the stages that yield its text.
#pragma once

#include <memory>
#include <string>

#include "input/file.hpp"
#include "input/paths.hpp"

namespace cli {

struct Input {
  std::string name;
  std::unique_ptr<Source> source;
  /// The first stage, which `source` owns.
  const File* file = nullptr;
  /// The text is the file's bytes, so threads can read it at any offset.
  bool is_plain = true;
  /// The offset of the first byte that `source` gives.
  std::uint64_t first_offset = 0;
};

Input open_input(const Path& path);

}  // namespace cli
