// What the tool keeps in an index's note: the inputs that its documents came from.
#pragma once

#include <cstdint>
#include <map>
#include <occur/index.hpp>
#include <string>
#include <vector>

#include "input/choosing/rules/selection.hpp"
#include "input/input.hpp"

namespace cli {

struct IndexedInput {
  /// Describes an input that has just been opened.
  static IndexedInput of(const Path& path, const Input& input);

  /// Whether the file still exists, but has another size or modification time.
  [[nodiscard]] bool has_changed() const;
  [[nodiscard]] std::string note() const;

  std::string name;
  std::string absolute_path;  // empty for a stream
  std::string stamp;
  std::uint64_t first_offset = 0;
  std::uint64_t documents = 1;  // A FASTA file has one for each record.
  bool is_as_stored = true;
};

/// Encodes a fact about the build. It is stored as an input with no name and no documents, so that
/// a release that does not know the fact ignores it.
std::string fact_note(std::string_view kind, std::string_view value = "");

/// These two encode what a later run needs to walk the same directories and detect new files.
std::string walk_note(const Selection& selection);
std::string directory_note(const Path& path, const struct stat& status);

struct Sources {
  /// Reads the index's note. If another program wrote the index, each document counts as one input.
  static Sources of(const occur::Index& index);

  /// Encodes the start of the index's note. Each IndexedInput::note() is appended to it.
  [[nodiscard]] std::string note() const;
  void warn_of_changes() const;
  /// Walks the directories again, but only if the time of one has changed.
  void warn_of_new_files(const std::string& index_path) const;

  bool are_several = false;
  bool are_raw = false;
  bool are_fasta = false;
  bool are_normalized = false;
  std::vector<IndexedInput> inputs;
  /// The key is the kind of fact. Facts of one kind keep the order in which they were written.
  std::multimap<std::string, std::string> facts;
};

/// Does `work`, and puts the path in front of a failure of the index file.
auto with_index(const std::string& path, auto work) {
  try {
    return work();
  } catch (const occur::IndexFileError& error) {
    throw Failure("{}: {}", path, error.what());
  } catch (const std::system_error& error) {
    throw Failure("{}: {}", path, error.what());
  }
}

/// Calls Index::open, and arranges for a message and exit if the mapped file is truncated later.
occur::Index open_index(const std::string& path);

}  // namespace cli
