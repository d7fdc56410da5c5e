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

  /// Returns a document's name as a column. With --json it returns members of an object instead:
  /// the name, and the field too if the document is one of `values`.
  [[nodiscard]] std::string of(std::string_view name, const Values* values, std::size_t value,
                               Side side) const;
  [[nodiscard]] std::string of(const Input& input, const Block& block, const DocumentPiece& piece,
                               Side side = Side::own) const {
    return of(document_name(input, block, piece.number), block.records, piece.number, side);
  }

  /// Prints one result, given its columns or its members.
  void print(std::string_view parts) const;

  /// Returns the label, and then a column or a member for each number.
  [[nodiscard]] std::string with_numbers(
      std::string_view label,
      std::initializer_list<std::pair<std::string_view, std::uint64_t>> numbers) const;

  Style style;
  bool as_json = false;
  /// Under -Z, names are not escaped, and a NUL ends each.
  bool are_bare = false;
};

}  // namespace cli
