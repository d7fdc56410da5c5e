// Folds each document of the corpus as it streams past, and sifts it with the gram filter. An
// excerpt that is cut by the end of a window is joined again.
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
  /// Returns the offset of the first byte of the window that the next call will need.
  std::uint64_t sift(const Window& text, const OffsetMap& map);

  /// While the open excerpt is too long for a batch, this cuts off its start as an excerpt of its
  /// own.
  void shorten_open_excerpt();
  void close_excerpt();

  SharedPassageSearch& search_;
  bool is_started_ = false;
  Source source_;
  passages::SourcePointer shared_source_;  // made on first use, since most documents share nothing
  fold::FoldedStream stream_;

  // Offsets are those of the folded text.
  std::uint64_t unsifted_ = 0;  // the first start that the filter has not judged
  std::optional<Range> open_;
  std::vector<Range> ranges_;
  std::vector<passages::Sighting> sightings_;
};

}  // namespace occur::detail
