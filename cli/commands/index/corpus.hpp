// Presents the index files that a command was given as one corpus.
#pragma once

#include <deque>
#include <occur/index.hpp>

#include "commands/index/sources.hpp"
#include "commands/index/stored_value.hpp"
#include "input/input.hpp"

namespace cli {

class IndexedCorpus {
 public:
  /// Opens the indexes. They are mapped, so it also installs a handler that ends the program with a
  /// message if one of the files is truncated later.
  explicit IndexedCorpus(const std::vector<std::string>& paths);

  [[nodiscard]] const occur::Index& index() const { return index_; }
  /// Returns one entry for each index file.
  [[nodiscard]] const std::deque<Sources>& sources() const { return sources_; }
  [[nodiscard]] bool has_several_inputs() const {
    return sources_.size() > 1 || sources_.front().facts().are_several;
  }

  /// Sets the folds, NFC and FASTA to those of the index. Throws if others were asked for.
  void impose_form(occur::Options& options, Decoding& decoding) const;
  /// Throws unless the index has records, with the fields and the id that the rule names.
  void check(const RecordRule& rule) const;

  struct InputExtent {
    std::string name;
    /// The number of the first document after those of this input.
    std::size_t end;
  };
  [[nodiscard]] std::optional<InputExtent> first_input() const;
  [[nodiscard]] InputExtent input_of(std::size_t document) const;
  /// A document that has no name goes by its number.
  [[nodiscard]] std::string name_of(std::size_t document) const;
  /// Returns nothing unless the tool took the document from a record.
  [[nodiscard]] std::optional<StoredValue> value(std::size_t document) const;
  /// Returns the documents that are stray lines with a backslash. A search reads such a line both
  /// as it is written and with its escapes decoded, but the index holds only the first.
  [[nodiscard]] std::vector<std::size_t> escaped_strays() const;

 private:
  [[nodiscard]] std::size_t file_of(std::size_t document) const;
  [[nodiscard]] InputExtent input(std::size_t file, std::size_t number) const;
  [[noreturn]] void refuse(std::string_view flag) const;

  occur::Index index_;
  std::deque<Sources> sources_;
  /// The number of each file's first document, and then the number of all documents.
  std::vector<std::size_t> first_documents_{0};
};

}  // namespace cli
