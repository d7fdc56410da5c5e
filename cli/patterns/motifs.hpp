// Patterns for sequences, and the IUPAC codes in which they are written.
#pragma once

#include <string>
#include <string_view>

#include "patterns/pattern_set.hpp"

namespace cli {

/// Whether the pattern has only letters, *, - and the full stop.
bool is_motif(std::string_view pattern);
/// Whether the pattern has only IUPAC codes for nucleotides.
bool is_of_nucleotides(std::string_view pattern);
/// Throws, with advice, unless is_motif() holds.
void check_motif(std::string_view motif);

bool is_fasta_list(std::string_view text);
/// Adds each record of a FASTA text as a motif, named by the record's id.
void add_fasta_motifs(std::string_view text, PatternSet& patterns);

/// Converts to capitals, which is how an index stores sequences.
std::string in_capitals(std::string_view letters);

/// Returns the bases among ACGT that a capital letter stands for, or "" if it is not an IUPAC code.
std::string_view bases_of(char code);

/// The letters must be capitals. One that is not an IUPAC code stays as it is.
std::string reverse_complement(std::string_view letters);

/// Whether some motif is all IUPAC codes, of which one stands for several bases. A run of N alone
/// is a search for gaps, and does not count.
bool has_degenerate_motif(const PatternSet& motifs);

/// Whether some motif of nucleotides has one of the letters.
bool has_motif_with(const PatternSet& motifs, std::string_view letters);

}  // namespace cli
