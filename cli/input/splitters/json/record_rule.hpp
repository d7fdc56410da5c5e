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
  /// Without them, every line is parsed.
  std::optional<Clues> clues;
};

}  // namespace cli
