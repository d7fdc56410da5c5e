#include "rewrite/not_text.hpp"

namespace cli {

NotText as_compressed(const Input& input, std::string_view condition) {
  return {.cause = fmt::format("is compressed with {}; use --recompress{}", input.compression,
                               condition),
          .suits_raw = false,
          .needs_recompress = true};
}

/// An archive or a PDF records offsets and sizes, which go wrong when the text changes its length.
std::optional<NotText> binary_format_of(const Input& input) {
  if (input.unopened)
    return NotText{fmt::format("is in the {} format; unpack it first", input.unopened.name)};
  if (const PackedFormat format = packed_format_of(input.head))
    return NotText{
        fmt::format("is in the {} format, whose offsets a replacement would break", format.name)};
  // A binary file may begin with the bytes of a byte-order mark by chance.
  if (!input.mark.empty() && !input.encoding.empty() && belies_its_mark(input.head, input.encoding))
    return NotText{fmt::format("starts as {} does, but is binary", input.encoding)};
  return std::nullopt;
}

/// A crash can leave NULs in a log. In JSON Lines they only make one line invalid, so the file is
/// still text, unless the NULs come from an undeclared UTF-16 or UTF-32.
bool is_binary_if_it_has_nul(const Input& input, bool is_read_as_records) {
  return !is_read_as_records || !json_shape_of(input.head).is_json ||
         (input.encoding.empty() && !wide_encoding_of(input.head).empty());
}

}  // namespace cli
