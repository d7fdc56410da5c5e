// What an input seems to be, judged from its first bytes.
#pragma once

#include <cstddef>
#include <string_view>

namespace cli {

/// Whether the bytes have no NUL and few other control characters.
bool looks_like_text(std::string_view head);

/// Whether the bytes are UTF-8, except that they may end within a character.
bool looks_like_utf8(std::string_view head);

/// Returns a name such as "UTF-16LE" if the bytes are almost surely UTF-16 or UTF-32, and else "".
std::string_view wide_encoding_of(std::string_view head);

/// The likelier byte order for text that is known to have units of 2 or 4 bytes.
std::string_view byte_order_of(std::string_view head, std::size_t unit_size);

/// Whether what follows a byte-order mark is plainly no text in that encoding.
bool belies_its_mark(std::string_view head, std::string_view encoding);

/// A format that compresses or encodes its text within, where a search does not see it.
struct PackedFormat {
  explicit operator bool() const { return !name.empty(); }

  std::string_view name;
  std::string_view way_to_read;
};
PackedFormat packed_format_of(std::string_view head);

struct JsonShape {
  bool is_json = false;
  /// If it is pretty-printed, the command that makes JSON Lines of it.
  std::string_view to_lines;
};

/// Whether the text is JSON, and how it is laid out. A log with text before each record counts as
/// lines. The bytes may be UTF-16 or UTF-32.
JsonShape json_shape_of(std::string_view head);

bool looks_like_script(std::string_view head);

/// Whether the bytes start as the files of 'occur index build' do.
bool looks_like_index(std::string_view head);

/// Returns the first line of letters if a text's start is almost surely FASTA or FASTQ, or nothing.
std::string_view first_sequence_of(std::string_view head);

/// Whether the letters of a sequence look like DNA or RNA.
bool looks_like_nucleotides(std::string_view letters);

}  // namespace cli
