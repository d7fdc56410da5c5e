// Under a fold, the folded text is searched, and anchors lead back to the original.
//
// An anchor belongs to every 128th byte of the folded text. It says where the cluster that holds
// this byte starts, in both texts. That is enough to turn a range of one text into a range of the
// other, and folding again from an anchor gives any offset exactly.
#pragma once

#include "fold/folded_stream.hpp"
#include "index/file.hpp"
#include "index/section_writer.hpp"

namespace occur::index {

inline constexpr std::size_t anchor_step = 128;

constexpr std::uint64_t size_of_anchors(std::uint64_t folded_size) {
  return divide_up(folded_size, anchor_step) * pair_size;
}

/// Writes the sections `folded`, `folded ends` and `anchors`. It borrows their writers.
class FoldedWriter {
 public:
  FoldedWriter(Fold fold, SectionWriter& folded, SectionWriter& ends, SectionWriter& anchors)
      : stream_(fold), folded_(folded), ends_(ends), anchors_(anchors) {}

  void append(std::string_view chunk, Ending ending = Ending::more);
  /// `separator_offset` is where the document's separator lies in the original text.
  void end_document(std::uint64_t separator_offset);

 private:
  void write(const Window& window, const OffsetMap& map);

  fold::FoldedStream stream_;
  SectionWriter& folded_;
  SectionWriter& ends_;
  SectionWriter& anchors_;
  // Where the current document starts.
  std::uint64_t original_start_ = 0;
  std::uint64_t folded_start_ = 0;
};

/// Maps a range of the searched text to the original. Every cluster that starts in `searched`
/// starts in the result, which may be wider.
Range original_starts(const detail::IndexFile& file, Range searched);

/// The place of the character or cluster that holds a byte of the searched text.
Index::Place place_of(const detail::IndexFile& file, std::uint64_t searched);

}  // namespace occur::index
