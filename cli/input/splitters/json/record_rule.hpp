#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/splitters/json/clues.hpp"

namespace cli {

/// What --jsonl, --field and --id ask for.
struct RecordRule {
  /// Only the values at or below these are taken. If there are none, all are, and the keys too.
  std::vector<std::string> fields;
  std::optional<std::string> id;
  /// Names that other inputs have shown, so that these may lack them without a warning.
  std::vector<std::string> seen_elsewhere;
  /// Without them, every line is parsed.
  std::optional<Clues> clues;
};

}  // namespace cli
