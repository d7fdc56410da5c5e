// From operands to the paths to read, in a fixed order.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cli {

struct Path {
  std::string text;
  /// Opening or reading it may wait for another process.
  bool may_block = false;
};

class Paths {
 public:
  explicit Paths(std::vector<std::string> operands);

  std::optional<Path> next();

  /// Whether results need a path to be told apart.
  [[nodiscard]] bool are_several() const { return operands_.size() > 1; }

 private:
  std::vector<std::string> operands_;
  std::size_t taken_ = 0;
};

}  // namespace cli
