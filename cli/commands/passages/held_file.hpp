// The FILE of `shared`, whose documents are held in memory.
#pragma once

#include <occur/rows.hpp>
#include <set>
#include <string>
#include <vector>

#include "commands/documents.hpp"
#include "commands/passages/labels.hpp"
#include "common/packed_strings.hpp"
#include "run/runner.hpp"

namespace cli {

class HeldFile {
 public:
  /// Reads the file. Throws if it has no text, or cannot be read to its end. If the corpus is read
  /// next, the names of the fields that this file has are stored in `inputs`, so that the corpus
  /// may lack them without a warning.
  HeldFile(const std::string& path, InputFlags& inputs, const Labels& labels, occur::Fold fold,
           bool corpus_is_read);

  [[nodiscard]] occur::Rows rows() const { return texts_.rows(); }
  [[nodiscard]] std::string_view text() const { return texts_.bytes; }
  [[nodiscard]] std::string_view label(std::size_t row) const { return labels_[row]; }
  /// The size of the byte-order mark before a document's text, which offsets count too.
  [[nodiscard]] std::uint64_t first_offset(std::size_t row) const { return first_offsets_[row]; }
  [[nodiscard]] bool was_read_from(const File& file) const {
    return files_.contains(identity_of(file.status()));
  }

 private:
  void add(Job& job, const Labels& labels);

  occur::PackedStrings<> texts_;
  occur::PackedStrings<> labels_;
  std::vector<std::uint8_t> first_offsets_;
  std::set<Identity> files_;
};

}  // namespace cli
