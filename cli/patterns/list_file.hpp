// Files with one entry a line, as people save them.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "patterns/notation.hpp"

namespace cli {

class ListFile {
 public:
  /// Reads the file.
  ListFile(const std::string& path, Notation notation);
  ListFile(std::string name, std::string text, Notation notation)
      : name_(std::move(name)), text_(std::move(text)), notation_(notation) {}

  /// each_line() gives each line that is not blank to `on_line`, and the others to `on_blank`. It
  /// puts the file's name and the line's number in front of any failure.
  using OnLine = std::function<void(std::string_view)>;
  void each_line(const OnLine& on_line, const OnLine& on_blank = {});

  /// Decodes a part of the current line. The result is valid until the next call. Each kind of
  /// likely mistake gets one warning.
  const Pattern& entry(std::string_view written);

  [[nodiscard]] std::string_view text() const { return text_; }
  /// Calls `work`, and names the line in any failure. It serves callers that split the lines
  /// themselves.
  void at_line(std::size_t line, const std::function<void()>& work);

  [[nodiscard]] Notation notation() const { return notation_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  void warn(std::size_t line, std::string_view text) const;
  /// Gives a warning on the current line, unless `warned` is set, and sets it.
  void warn_once(bool& warned, std::string_view text) const;

 private:
  std::string name_;
  std::string text_;
  Notation notation_;
  std::size_t line_ = 0;
  Pattern decoded_;
  bool warned_of_spaces_ = false;
  bool warned_of_encoding_ = false;
};

}  // namespace cli
