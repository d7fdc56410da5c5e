// The documents of a block, and their names, as `shared` and `dedup` want them.
#pragma once

#include <functional>
#include <string>

#include "input/input.hpp"
#include "options/command.hpp"
#include "options/input_flags.hpp"
#include "output/style.hpp"
#include "run/hints.hpp"

namespace cli {

/// The part of a document that lies in one block.
struct Piece {
  /// The document's number in the block.
  std::size_t number;
  /// A sequence comes in capitals.
  std::string_view text;
  /// Where it lies in its document. A file's text starts behind its byte-order mark.
  std::uint64_t offset;
  /// Where its document starts in the input.
  std::uint64_t place;
  bool begins;
  /// A document may also end without it, where the next begins.
  bool ends;
};

/// Blocks must have no overlap.
inline constexpr BlockRule blocks_for_pieces{.live = false};

void each_piece(const Input& input, const Block& block,
                const std::function<void(const Piece&)>& on_piece);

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

/// The flags with which both commands read, in their sections.
Flags reading_flags(InputFlags& inputs);

/// What could hide a passage in the inputs. `letters` stands for what is sought.
Risks risks_for_passages(std::string_view letters, const Decoding& decoding,
                         occur::Fold fold = occur::Fold::none);

/// Prints a line of totals if standard error is a terminal.
void tell_totals(const std::string& totals);

}  // namespace cli
