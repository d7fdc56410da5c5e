#pragma once

#include <string>

#include "commands/documents.hpp"
#include "input/splitters/json/records.hpp"
#include "options/command.hpp"
#include "output/style.hpp"

namespace cli {

/// How results name their documents.
class Labels {
 public:
  Flags flags();

  /// A passage's line names its own document, and then its source.
  enum class Side : bool { own, source };

  /// Returns a column; or with --json, members of an object: the name, and for one of `values` its
  /// field too.
  [[nodiscard]] std::string of(std::string_view name, const Values* values, std::size_t value,
                               Side side) const;
  [[nodiscard]] std::string of(const Input& input, const Block& block, const DocumentPiece& piece,
                               Side side = Side::own) const {
    return of(document_name(input, block, piece.number), block.records, piece.number, side);
  }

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
