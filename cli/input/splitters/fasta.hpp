// FASTA and FASTQ as one text: the sequences without their wraps, with a newline between records.
#pragma once

#include <memory>

#include "input/splitters/document.hpp"
#include "input/stages/conversion.hpp"

namespace cli {

/// It borrows `begun`, and adds each record before it gives its first letter. For `nucleotides`, it
/// gives U as T.
std::unique_ptr<Codec> fasta_parser(BegunDocuments& begun, bool nucleotides);

}  // namespace cli
