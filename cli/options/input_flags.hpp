// What a command is asked to read, and how.
#pragma once

#include <string>
#include <vector>

#include "input/choosing/paths.hpp"
#include "input/input.hpp"
#include "options/command.hpp"

namespace cli {

class InputFlags {
 public:
  InputFlags();

  /// Returns the flags that choose files.
  Flags file_flags();
  /// Returns the flags that say how a file's bytes become text.
  Flags decoding_flags();
  /// Returns --archives and --normalize, after which the text cannot be written back.
  Flags irreversible_flags();
  Flag fasta_flag();
  /// Returns --jsonl, --field and --id.
  Flags record_flags();
  /// Returns -s and -j.
  Flags running_flags();

  /// Refuses flags that contradict each other.
  void check() const;
  /// Returns the name of one given flag that chooses or decodes files, or "" if there is none.
  [[nodiscard]] std::string first_input_flag() const;
  [[nodiscard]] bool has_list() const { return !lists_.empty(); }

  /// Calls check(), and returns the paths to read. The result borrows this object.
  [[nodiscard]] Paths paths(Operands operands, CurrentDirectory when) const;

  Selection selection;
  Decoding decoding;
  bool is_silent = false;

 private:
  Flag selecting(char letter, std::string_view name, std::string_view value, std::string_view help);

  /// Turns on --jsonl.
  RecordRule& records();

  std::vector<std::string> lists_;
};

}  // namespace cli
