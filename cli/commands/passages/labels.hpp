#pragma once

#include <string>

#include "commands/passages/pieces.hpp"
#include "options/command.hpp"
#include "output/style.hpp"

namespace cli {

/// How results name their documents.
class Labels {
 public:
  Flags flags();

  /// Returns a column; or with --json, members of an object: `key` for the name, and for a value of
  /// a record `field_key` too.
  [[nodiscard]] std::string of(const Input& input, const Block& block, const Piece& piece,
                               std::string_view key = "name",
                               std::string_view field_key = "field") const;

  /// Prints a line of such columns or members.
  void print(std::string_view parts) const;

  /// Returns the label, and then a column or a member for each number.
  [[nodiscard]] std::string with_numbers(
      std::string_view label,
      std::initializer_list<std::pair<std::string_view, std::uint64_t>> numbers) const;

  Style style;
  bool as_json = false;
  /// Names are printed as they are, since a NUL ends each.
  bool are_bare = false;
};

}  // namespace cli
