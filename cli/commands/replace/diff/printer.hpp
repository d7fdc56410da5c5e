// Prints one file's hunks, under a name by which `patch -p0` finds it.
#pragma once

#include <string>
#include <string_view>

#include "output/style.hpp"
#include "run/runner.hpp"

namespace cli {

class DiffPrinter {
 public:
  /// It borrows both.
  DiffPrinter(Job& job, const Style& style);

  /// See OnHunk.
  void print(std::string_view range, std::string_view lines);

  /// Whether it has printed a name that patch takes only in the root directory.
  [[nodiscard]] bool has_named_outsider() const { return has_begun_ && name_.starts_with('/'); }

 private:
  /// Without a colour, each line has that of its mark.
  void print_lines(std::string_view lines, std::string_view colour);

  Job& job_;
  const Style& style_;
  std::string name_;
  bool escapes_;
  bool has_begun_ = false;
};

}  // namespace cli
