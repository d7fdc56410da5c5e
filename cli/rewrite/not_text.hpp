// Which inputs are not text, so that a change of their length would corrupt them.
#pragma once

#include <optional>
#include <string>

#include "input/input.hpp"

namespace cli {

/// `replace` throws it. That is an error if the user named the file; a file found in a directory is
/// skipped.
struct NotText {
  std::string cause;
  /// Whether a replacement in the stored bytes can make sense.
  bool suits_raw = true;
  bool needs_recompress = false;
};

/// For an input that needs --recompress. `condition` ends the advice, if another flag is in its
/// way.
NotText as_compressed(const Input& input, std::string_view condition);

/// Judges by the first bytes, behind any compression.
std::optional<NotText> binary_format_of(const Input& input);

/// Whether a NUL anywhere in the input's text shows that it is binary.
bool is_binary_if_it_has_nul(const Input& input, bool is_read_as_records);

}  // namespace cli
