// A document is a text with a name: a file, a member of an archive, or a record of a FASTA file.
//
// The first two are each an Input. Records may be millions of a few bytes each, so they share one:
// its text has them all, with a newline between two, and each block says which documents it holds.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cli {

struct Document {
  std::string name;
  /// Of its first byte, in the input's text.
  std::uint64_t offset;
};

/// The documents that a stage has begun, and that no block has taken yet.
struct BegunDocuments {
  void add(Document document) {
    bytes += sizeof document + document.name.size();
    list.push_back(std::move(document));
  }

  /// A block ends early at this point, so that long names take no more memory than the text.
  [[nodiscard]] bool fill_a_block() const { return bytes >= std::size_t{512} << 10; }

  std::vector<Document> list;
  std::size_t bytes = 0;
};

}  // namespace cli
