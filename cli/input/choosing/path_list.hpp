#pragma once

#include <optional>
#include <string>

#include "input/input.hpp"

namespace cli {

/// The paths in a file, read as they are needed. They are separated by NULs if the file's start has
/// one, else by line ends.
class PathList {
 public:
  PathList(const std::string& path, Watcher watcher)
      : input_(open_input({path}, {.watcher = watcher})) {}

  [[nodiscard]] const std::string& name() const { return input_.name; }

  std::optional<std::string> next();

 private:
  bool read_more(Wait wait);

  Input input_;
  std::string text_;
  std::size_t taken_ = 0;
  std::optional<char> separator_;
};

}  // namespace cli
