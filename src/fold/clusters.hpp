// Where clusters and words begin and end.
//
// A cluster is a character with its marks, a Hangul syllable, or under Fold::space a run of white
// space. Whether a character joins a cluster depends only on the cluster's last character that does
// not fold to nothing. A gap, of characters that fold to nothing, may lie between the two.
//
// Nothing here looks across more than longest_gap bytes. So a window with that much margin gives
// the answers of the whole text.
#pragma once

#include <cstdint>
#include <occur/searcher.hpp>
#include <string_view>

#include "fold/alphabet.hpp"
#include "window_bytes.hpp"

namespace occur::fold {

inline constexpr std::size_t longest_gap = 256;

/// A cluster that is being read. Its offsets count from the start of the whole text.
class Cluster {
 public:
  Cluster(std::uint64_t begin, const Alphabet::Reading& first)
      : first_(first.glyph),
        bytes_{begin, begin + first.size},
        counted_to_(bytes_.end),
        read_to_(bytes_.end),
        takes_(first.glyph.takes) {}

  /// Reads on, and returns whether the cluster is complete, whatever comes after the window.
  bool grow(const Alphabet& alphabet, const Window& text);

  [[nodiscard]] const Glyph& first() const { return first_; }
  /// The cluster's bytes. They include its last mark, even if that folds to nothing.
  [[nodiscard]] Range bytes() const { return bytes_; }
  /// How far the text has been read. From the cluster's end up to here, all folds to nothing.
  [[nodiscard]] std::uint64_t read_to() const { return read_to_; }

 private:
  Glyph first_;
  Range bytes_;
  std::uint64_t counted_to_;  // the end of its last character that does not fold to nothing
  std::uint64_t read_to_;
  std::uint8_t takes_;
};

/// Whether a cluster surely starts at an inner offset. It looks only at the bytes next to it.
inline bool starts_cluster(const Alphabet& alphabet, std::string_view text, std::size_t at) {
  const Glyph* const glyph = alphabet.look_up(text.substr(at)).glyph;
  if (glyph == nullptr || utf8::is_continuation(text[at])) return false;
  const auto before = static_cast<std::uint8_t>(text[at - 1]);
  const bool follows_visible_ascii = before > ' ' && before < 0x80;
  return (glyph->joins_as & ~(follows_visible_ascii ? link::white_space : 0)) == 0;
}

/// Where to begin folding so that the clusters from `at` on are those of the whole text.
std::size_t start_of_folding(const Alphabet& alphabet, std::string_view text, std::size_t at);

// The word test, at an edge of a cluster. A neighbouring cluster is part of a word if its first
// character is.

bool may_start_word(const Alphabet& alphabet, std::string_view text, std::size_t at);
bool may_end_word(const Alphabet& alphabet, std::string_view text, std::size_t at);

}  // namespace occur::fold
