#include "patterns/strands.hpp"

#include "patterns/notation.hpp"

namespace cli {

std::string in_capitals(std::string_view letters) {
  std::string capitals(letters);
  for (char& letter : capitals)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  return capitals;
}

std::string reverse_complement(std::string_view motif) {
  constexpr std::string_view codes = "ACGTURYKMBVDHSWN-.";
  constexpr std::string_view complements = "TGCAAYRMKVBHDSWN-.";
  const bool is_rna = motif.find_first_of("Uu") != std::string_view::npos &&
                      motif.find_first_of("Tt") == std::string_view::npos;
  std::string other = in_capitals(std::string(motif.rbegin(), motif.rend()));
  for (char& letter : other) {
    const std::size_t code = codes.find(letter);
    if (code == std::string_view::npos) {
      throw Failure("--both-strands: '{}' is no nucleotide code, in '{}'", letter, excerpt(motif));
    }
    letter = is_rna && complements[code] == 'T' ? 'U' : complements[code];
  }
  return other;
}

}  // namespace cli
