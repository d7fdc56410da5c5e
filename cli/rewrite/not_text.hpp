// Which inputs are not text, so that a change of their length would corrupt them.
#pragma once

#include <optional>
#include <string>

#include "input/input.hpp"

namespace cli {

/// `replace` throws this for an input that it must not change. That is an error if the user named
/// the file, whereas a file found in a directory is only skipped.
struct NotText {
  std::string cause;
  /// Whether a replacement in the stored bytes can make sense.
  bool suits_raw = true;
  bool needs_recompress = false;
};

/// Returns the refusal of an input that needs --recompress. `condition` ends the advice, as in "
/// without --diff", if another flag stands in the way.
NotText as_compressed(const Input& input, std::string_view condition);

/// Returns a refusal if the input's first bytes, after any decompression, show a binary format.
std::optional<NotText> binary_format_of(const Input& input);

/// Whether a NUL anywhere in the input's text shows that it is binary.
bool is_binary_if_it_has_nul(const Input& input, bool is_read_as_records);

}  // namespace cli
