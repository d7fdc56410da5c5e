#include "patterns/strands.hpp"

#include <cctype>

#include "patterns/notation.hpp"

namespace cli {

std::string reverse_complement(std::string_view motif) {
  constexpr std::string_view codes = "ACGTURYKMBVDHSWN-.";
  constexpr std::string_view complements = "TGCAAYRMKVBHDSWN-.";
  const bool is_rna = motif.find_first_of("Uu") != std::string_view::npos &&
                      motif.find_first_of("Tt") == std::string_view::npos;
  std::string other(motif.rbegin(), motif.rend());
  for (char& letter : other) {
    const std::size_t code =
        codes.find(static_cast<char>(std::toupper(static_cast<unsigned char>(letter))));
    if (code == std::string_view::npos) {
      throw Failure("--both-strands: '{}' is no nucleotide code, in '{}'", letter, excerpt(motif));
    }
    letter = is_rna && complements[code] == 'T' ? 'U' : complements[code];
  }
  return other;
}

}  // namespace cli
