// An open position takes any byte of a class, as `5?` does in hex and R in a motif. A Finder seeks
// the pattern's most selective stretch, which YARA calls its atom, and the rest is checked at each
// hit. An atom with open positions is expanded into a few literals.
//
//     motif      N N G A R T C N N N N N T
//     atom           G A R T C                 the literals GAATC and GAGTC
//     checked    N N           N N N N N T
//
// Each byte of the text has a code, chosen so that every class is `(code & mask) == value`. So one
// comparison checks eight positions.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct PatternPosition {
  std::string_view letters;  // the class
  std::uint8_t mask;
  std::uint8_t value;
  /// How selective the position is: about one byte in 2^bits of a text is expected to suit it.
  std::uint8_t bits;
};
using Positions = std::span<const PatternPosition>;

/// Returns the positions of a hex pattern with its mask. The code of a byte is the byte itself.
std::vector<PatternPosition> positions_of_bytes(std::string_view bytes, std::string_view mask);

/// Returns the positions of a motif of IUPAC codes, in capitals. The code of a base is a single
/// bit, and a position's mask has the bits of the bases that it rules out.
std::vector<PatternPosition> positions_of_motif(std::string_view motif);
void write_codes_of_bases(std::string_view letters, std::string& codes);

/// A test of eight positions at once, from the pattern's position `at` on.
struct Check {
  [[nodiscard]] bool passes(std::uint64_t codes) const { return (codes & mask) == value; }

  std::uint64_t mask;
  std::uint64_t value;
  std::uint32_t at;
};

/// A pattern parted into its atom and the checks of the rest. It borrows the positions.
struct SearchPlan {
  /// If the checks would pass their limit, the atom may be expanded into up to `most_literals`.
  /// Throws if that does not help.
  SearchPlan(Positions positions, std::size_t most_literals);

  /// The most selective come first.
  std::vector<Check> checks;
  Positions atom;
  std::size_t atom_at = 0;
  std::size_t literals = 0;
};

/// Returns the checks of all positions that rule out some byte.
std::vector<Check> checks_of(Positions positions, std::size_t offset = 0);

/// Throws if making this many checks at each occurrence of the literal could pass the limit of
/// checks for each byte of a text.
void limit_checks(std::size_t checks, std::string_view literal);

void each_literal(Positions atom, const std::function<void(std::string_view)>& on_literal);

/// Returns up to eight codes as a Check wants them.
inline std::uint64_t codes_at(std::string_view codes, std::size_t at) {
  std::uint64_t word = 0;
  if (at + sizeof word <= codes.size()) [[likely]] {
    std::memcpy(&word, &codes[at], sizeof word);
  } else {
    std::memcpy(&word, &codes[at], codes.size() - at);
  }
  return word;
}

}  // namespace cli
