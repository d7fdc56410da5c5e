// The lines around the selected ones, across the boundaries of blocks.
#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "commands/lines/printer.hpp"

namespace cli {

/// Prints the context lines (-A, -B, -C) of one input, whose blocks must come in order.
class ContextLines {
 public:
  /// `follows_a_group` is called before this input's first group. It returns whether an earlier
  /// input printed a group, in which case a separator is due.
  ContextLines(std::uint64_t before, std::uint64_t after, std::function<bool()> follows_a_group)
      : before_(before), after_(after), follows_a_group_(std::move(follows_a_group)) {}

  /// Prints a block's selected lines with their context.
  void print(std::span<const LineRange> selected, LinePrinter& printer);

  [[nodiscard]] bool has_pending_context() const { return after_left_ > 0; }

 private:
  struct HeldLine {
    std::string text;
    std::uint64_t number;
    std::uint64_t offset;
  };

  void print_line(const LocatedLine& line, Role role, LinePrinter& printer);
  void print_after(std::size_t end, LinePrinter& printer);
  /// Holds the unprinted lines before `end`, of which it keeps only as many as -B may print.
  void hold(std::size_t end, LinePrinter& printer);

  std::uint64_t before_;
  std::uint64_t after_;
  std::function<bool()> follows_a_group_;

  std::size_t done_ = 0;  // The current block is printed up to this offset.
  std::uint64_t after_left_ = 0;
  std::optional<std::uint64_t> printed_to_;
  std::deque<HeldLine> held_;
  std::size_t held_size_ = 0;
};

}  // namespace cli
