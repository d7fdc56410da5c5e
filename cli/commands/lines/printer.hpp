// Lines as grep prints them.
#pragma once

#include <optional>
#include <string>

#include "commands/lines/highlighter.hpp"
#include "input/block.hpp"
#include "output/style.hpp"
#include "run/draft.hpp"

namespace cli {

struct LineFormat {
  bool numbers = false;
  bool offsets = false;
  /// Whether control characters are escaped, so that a line cannot send commands to a terminal.
  bool escapes = false;
  bool only_matching = false;
  bool aligns = false;
  std::optional<std::string> group_separator = "--";
  LineRules choice;
};

struct LocatedLine {
  std::string_view text;
  std::uint64_t number;
  std::uint64_t offset;
};

enum class Role : char { selected = ':', context = '-' };

/// Prints the lines of one block, in order.
class LinePrinter {
 public:
  /// `name` is empty if paths are not printed. Numbers are padded to `number_width`. The
  /// highlighter is null unless matches are coloured or printed alone.
  LinePrinter(const LineFormat& format, const Style& style, std::string_view name,
              std::size_t number_width, const Block& block, Draft& draft, Highlighter* highlighter);

  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] char line_end() const { return format_.choice.line_end; }
  LocatedLine locate(LineRange line);
  void print(const LocatedLine& line, Role role);
  void print_separator();
  void flush() { draft_.commit(); }

 private:
  void print_head(Role role, std::uint64_t number, std::uint64_t offset, bool has_text);
  [[nodiscard]] std::string_view searched_part(const LocatedLine& line,
                                               std::string_view text) const;
  void print_matches(const LocatedLine& line, std::string_view text, Role role);
  void print_text(std::string_view text);

  const LineFormat& format_;
  const Style& style_;
  std::string selected_head_;
  std::string context_head_;
  std::size_t number_width_;
  const Block& block_;
  std::size_t located_ = 0;  // number_ is the line number at this offset.
  std::uint64_t number_;
  Highlighter* highlighter_;
  Draft& draft_;
  std::string& buffer_ = draft_.out;
};

}  // namespace cli
