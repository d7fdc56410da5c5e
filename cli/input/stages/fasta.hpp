// FASTA and FASTQ as one text: the sequences without their wraps, with a newline between records.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "input/stages/conversion.hpp"

namespace cli {

/// The records whose sequences are being searched. Safe to use from several threads.
class SequenceTable {
 public:
  struct Sequence {
    std::uint64_t start;  // in the text
    std::string id;
  };

  void add(Sequence sequence);
  /// The one that holds an offset of the text. It stays valid until it is forgotten.
  [[nodiscard]] const Sequence& at(std::uint64_t offset) const;
  void forget_before(std::uint64_t offset);

 private:
  mutable std::mutex mutex_;
  std::deque<Sequence> sequences_;
};

/// It borrows the table, and adds each record before it gives its first letter.
std::unique_ptr<Codec> fasta_parser(SequenceTable& table);

/// Whether a text's start is almost surely FASTA or FASTQ.
bool looks_like_fasta(std::string_view head);

}  // namespace cli
