#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/splitters/json/clues.hpp"

namespace cli {

/// What --jsonl, --field and --id ask for.
struct RecordRule {
  /// Only the values at or below these fields are taken. If the list is empty, all values are
  /// taken, and the keys too.
  std::vector<std::string> fields;
  std::optional<std::string> id;
  /// The fields that an earlier run has seen. This run's inputs may lack them without a warning.
  std::vector<std::string> seen_elsewhere;
  /// The clues tell which lines cannot hold a match. Without them, every line is parsed.
  std::optional<Clues> clues;
};

}  // namespace cli
