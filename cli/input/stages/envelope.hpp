// What a compressed file holds beside its text. A command that writes the file back must keep each
// part, or tell that it cannot.
#pragma once

#include <string>
#include <string_view>

namespace cli {

/// The decompressor fills the envelope in. The facts on the first member are known once the first
/// byte of text has been read, and the others once the last has.
struct Envelope {
  /// The most bytes that are kept of a gzip header, or of the names and comments of all later
  /// headers.
  static constexpr std::size_t most_kept = std::size_t{1} << 20;

  /// Takes the header of each member. A header longer than most_kept may come cut short.
  void add_gzip_header(std::string_view header);
  /// Takes the first eight bytes of each frame.
  void add_zstd_frame(std::string_view start);

  /// The first member's name and comment, with a NUL after each.
  [[nodiscard]] std::string_view first_labels() const;

  bool is_bgzf = false;
  /// The first member's header, without the parts that depend on the compressed bytes.
  std::string gzip_header;
  /// The names and comments of later members, where they differ from the first's.
  std::string later_labels;
  /// Describes a part that another program has added to the file, or is empty. Such a part may hold
  /// offsets into the compressed bytes. A rewrite can then neither keep it, since it would be
  /// wrong, nor drop it, since that program needs it.
  std::string_view foreign_part;
};

}  // namespace cli
