// What the tool keeps in one index file about the inputs that its documents came from.
#pragma once

#include <map>
#include <occur/index.hpp>
#include <optional>
#include <string>
#include <vector>

#include "commands/index/notes.hpp"

namespace cli {

/// How the inputs were chosen and read.
struct BuildFacts {
  bool are_several = false;
  bool are_raw = false;
  /// Whether the text is the bytes of the files.
  bool are_as_stored = true;
  /// What --field and --id named.
  std::vector<std::string> fields;
  std::vector<std::string> id;  // none or one

  // What a later run needs to walk the same directories, and tell new files.
  std::string working_directory;
  std::string start_time;
  std::vector<std::pair<std::string, std::string>> file_flags;
};

/// A file, a member of an archive, or a stream. Its documents end where the next one's begin.
struct IndexedInput {
  std::uint64_t first_document;
  std::string_view name;
  std::string_view absolute_path;  // empty for a stream
  std::string_view stamp;          // the size and the time
};

struct IndexedDirectory {
  std::string_view absolute_path;
  std::string_view stamp;
  /// The directory as the user wrote it, if it was named on the command line.
  std::optional<std::string_view> root;
};

class SourcesWriter {
 public:
  explicit SourcesWriter(ListWriter::AppendNote append_note)
      : append_note_(std::move(append_note)) {}

  void add(const IndexedInput& input);
  void add(const IndexedDirectory& directory);
  /// Each document of an index of records has one such entry; see stored_value.hpp.
  void add_value(const EntryWriter& entry) { values_.add(entry); }
  void add_escaped_stray(std::uint64_t document) { strays_.add(EntryWriter().number(document)); }
  void finish(const BuildFacts& facts);

 private:
  ListWriter::AppendNote append_note_;
  ListWriter inputs_{append_note_, "inputs"};
  ListWriter directories_{append_note_, "directories"};
  ListWriter values_{append_note_, "values"};
  ListWriter strays_{append_note_, "strays"};
};

/// An index of version 1 has all of the tool's facts in one note. If the index has such a note,
/// this gives its contents to the writer, so that the rest of the tool reads only the current
/// layout.
void migrate_version_1(const occur::Index& index, SourcesWriter& writer);

/// Reads what a SourcesWriter has stored in one index file, each entry on demand. If another
/// program wrote the index, the file is "foreign", and each of its documents counts as one input.
class Sources {
 public:
  explicit Sources(const occur::Index& file) : file_(file) {}
  Sources(const Sources&) = delete;
  Sources& operator=(const Sources&) = delete;
  ~Sources() = default;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] bool is_foreign() const { return is_foreign_; }
  [[nodiscard]] const BuildFacts& facts() const { return facts_; }

  [[nodiscard]] std::size_t input_count() const {
    return is_foreign_ ? document_count_ : inputs_.size();
  }
  [[nodiscard]] IndexedInput input(std::size_t number) const;
  /// Returns the number of the input that holds a document.
  [[nodiscard]] std::size_t input_of(std::size_t document) const;

  [[nodiscard]] std::size_t directory_count() const { return directories_.size(); }
  [[nodiscard]] IndexedDirectory directory(std::size_t number) const;

  [[nodiscard]] std::optional<EntryReader> value(std::size_t document) const;
  /// Returns the documents that are stray lines with a backslash, in order.
  [[nodiscard]] std::vector<std::size_t> escaped_strays() const;

 private:
  using Notes = std::map<std::string, std::string>;

  [[nodiscard]] Notes migrated_notes() const;
  [[nodiscard]] std::string_view note(const std::string& topic) const;
  [[nodiscard]] NoteList list(const std::string& topic) const;
  [[nodiscard]] BuildFacts read_facts() const;

  occur::Index file_;
  std::string path_ = file_.path();
  std::size_t document_count_ = file_.info().documents;
  Notes migrated_ = migrated_notes();
  bool is_foreign_ = note("build").empty();
  BuildFacts facts_ = read_facts();
  NoteList inputs_ = list("inputs");
  NoteList directories_ = list("directories");
  NoteList values_ = list("values");
};

}  // namespace cli
