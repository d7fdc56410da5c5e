#include "patterns/motifs.hpp"

#include <algorithm>
#include <array>
#include <occur/rows.hpp>

#include "input/splitters/fasta.hpp"
#include "patterns/notation.hpp"
#include "strings.hpp"

namespace cli {
namespace {

struct IupacCode {
  char letter;
  char complement;
  std::string_view bases;
};

constexpr auto codes = std::to_array<IupacCode>({
    {'A', 'T', "A"},
    {'C', 'G', "C"},
    {'G', 'C', "G"},
    {'T', 'A', "T"},
    {'U', 'A', "T"},
    {'R', 'Y', "AG"},
    {'Y', 'R', "CT"},
    {'S', 'S', "CG"},
    {'W', 'W', "AT"},
    {'K', 'M', "GT"},
    {'M', 'K', "AC"},
    {'B', 'V', "CGT"},
    {'D', 'H', "AGT"},
    {'H', 'D', "ACT"},
    {'V', 'B', "ACG"},
    {'N', 'N', "ACGT"},
    {'-', '-', "-"},
    {'.', '.', "."},
});

char capital(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

}  // namespace

bool is_motif(std::string_view pattern) {
  return std::ranges::all_of(pattern, [](char byte) {
    return (capital(byte) >= 'A' && capital(byte) <= 'Z') || byte == '*' || byte == '-' ||
           byte == '.';
  });
}

bool is_of_nucleotides(std::string_view pattern) {
  return std::ranges::none_of(pattern, [](char byte) { return bases_of(capital(byte)).empty(); });
}

void check_motif(std::string_view motif) {
  if (motif.find_first_of("\n>") != std::string_view::npos) {
    throw Failure(
        "a pattern holds a newline or >, which no sequence does; a list has one motif a line, or "
        "is FASTA");
  }
  if (!is_motif(motif)) {
    throw Failure(
        "'{}' is no motif, which has only letters, *, - and full stops; occur has no regular "
        "expressions, so for a choice of bases use IUPAC codes and --degenerate",
        excerpt(motif));
  }
}

bool is_fasta_list(std::string_view text) { return trimmed(text, " \t\r\n").starts_with('>'); }

void add_fasta_motifs(std::string_view text, PatternSet& patterns) {
  BegunDocuments begun;
  const std::unique_ptr<Codec> splitter = fasta_splitter(begun, false);
  std::string letters(text.size(), '\0');
  Flow flow{text, letters, true};
  while (!flow.in.empty()) splitter->convert(flow);
  begun.starts.push_back(flow.out.data() - letters.data());
  const occur::Rows motifs(letters, begun.starts);
  for (std::size_t number = 0; number < motifs.size(); ++number) {
    check_motif(motifs[number]);
    patterns.add(motifs[number], std::move(begun.names[number]));
  }
}

std::string in_capitals(std::string_view letters) {
  std::string capitals(letters);
  std::ranges::transform(capitals, capitals.begin(), capital);
  return capitals;
}

std::string_view bases_of(char code) {
  const auto* const found = std::ranges::find(codes, code, &IupacCode::letter);
  return found == codes.end() ? "" : found->bases;
}

std::string reverse_complement(std::string_view letters) {
  std::string other(letters.rbegin(), letters.rend());
  for (char& letter : other) {
    const auto* const found = std::ranges::find(codes, letter, &IupacCode::letter);
    if (found != codes.end()) letter = found->complement;
  }
  return other;
}

bool has_motif_with(const PatternSet& motifs, std::string_view letters) {
  return std::ranges::any_of(motifs.all(), [&](std::string_view motif) {
    return motif.find_first_of(letters) != std::string_view::npos && is_of_nucleotides(motif);
  });
}

bool has_degenerate_motif(const PatternSet& motifs) {
  return std::ranges::any_of(motifs.all(), [](std::string_view motif) {
    return motif.find_first_not_of("ACGTUacgtu-.") != std::string_view::npos &&
           motif.find_first_not_of("Nn") != std::string_view::npos && is_of_nucleotides(motif);
  });
}

}  // namespace cli
