// Prints one file's hunks, under a name by which `patch -p0` finds it.
#pragma once

#include <string>
#include <string_view>

#include "output/style.hpp"
#include "run/runner.hpp"

namespace cli {

class DiffPrinter {
 public:
  /// It borrows the job and the style.
  DiffPrinter(Job& job, const Style& style);

  /// See OnHunk.
  void print(std::string_view range, std::string_view lines);

  /// Whether it has printed an absolute path, which patch takes only if it runs in the root
  /// directory.
  [[nodiscard]] bool has_named_outsider() const { return has_begun_ && name_.starts_with('/'); }

 private:
  /// If `colour` is empty, each line is coloured according to its first byte, + or -.
  void print_lines(std::string_view lines, std::string_view colour);

  Job& job_;
  const Style& style_;
  std::string name_;
  bool escapes_;
  bool has_begun_ = false;
};

}  // namespace cli
