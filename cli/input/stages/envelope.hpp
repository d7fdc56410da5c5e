// What a compressed file holds beside its text. A command that writes the file back must keep each
// part, or tell that it cannot.
#pragma once

#include <string>
#include <string_view>

namespace cli {

/// The decompressor fills it in. What concerns the first member is known with the first byte of
/// text, and the rest with the last.
struct Envelope {
  /// A gzip header, or the names and comments of all later ones, may take so many bytes.
  static constexpr std::size_t most_kept = std::size_t{1} << 20;

  /// Takes each member's header, which is whole or else longer than most_kept.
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
  /// Names a part that another program has added, or is empty. It may tell where things lie in the
  /// compressed bytes, so it can neither be kept nor be dropped.
  std::string_view foreign_part;
};

}  // namespace cli
