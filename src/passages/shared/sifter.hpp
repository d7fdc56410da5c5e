// One document of the corpus on its way through the fold and the filter. Excerpts that a window's
// end has cut are joined again.
#pragma once

#include <optional>
#include <vector>

#include "fold/folded_stream.hpp"
#include "passages/shared/search.hpp"

namespace occur::detail {

class DocumentSifter {
 public:
  explicit DocumentSifter(SharedPassageSearch& search)
      : search_(search), stream_(search.options().fold) {}

  void start(const Source& source, std::uint64_t offset);
  void feed(std::string_view chunk, Ending ending);

 private:
  /// Returns the offset from which it needs the window's bytes again.
  std::uint64_t sift(const Window& text, const OffsetMap& map);

  /// Hands on the start of the open excerpt, for as long as that is too long for a batch.
  void shorten_open_excerpt();
  void close_excerpt();

  SharedPassageSearch& search_;
  bool is_started_ = false;
  Source source_;
  passages::SourcePointer shared_source_;  // Most documents never need one.
  fold::FoldedStream stream_;

  // Offsets are those of the folded text.
  std::uint64_t unsifted_ = 0;  // the first start that the filter has not judged
  std::optional<Range> open_;
  std::vector<Range> ranges_;
  std::vector<passages::Sighting> sightings_;
};

}  // namespace occur::detail
