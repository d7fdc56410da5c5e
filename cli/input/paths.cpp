#include "input/paths.hpp"

#include "input/file.hpp"

namespace cli {

Paths::Paths(std::vector<std::string> operands) : operands_(std::move(operands)) {
  if (operands_.empty()) operands_.emplace_back(standard_input);
}

std::optional<Path> Paths::next() {
  if (taken_ == operands_.size()) return std::nullopt;
  const std::string& text = operands_[taken_++];
  struct stat status{};
  const bool special = ::stat(text.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
  return Path{.text = text, .may_block = text == standard_input || special};
}

}  // namespace cli
