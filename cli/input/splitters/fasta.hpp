// FASTA and FASTQ as documents: each record is its sequence, without the line wraps.
#pragma once

#include <memory>

#include "input/splitters/documents.hpp"
#include "input/stages/conversion.hpp"

namespace cli {

/// The splitter borrows `begun`, and adds each record there before it writes the record's first
/// letter. For `nucleotides`, it writes U as T.
std::unique_ptr<Codec> fasta_splitter(BegunDocuments& begun, bool nucleotides);

}  // namespace cli
