// Folds one text after another, each of which comes in chunks, in fixed memory.
#pragma once

#include <optional>

#include "fold/folded_text.hpp"
#include "stream_tail.hpp"

namespace occur::fold {

class FoldedStream {
 public:
  /// Without a fold, it passes the text on as it is.
  explicit FoldedStream(Fold fold) {
    if (fold != Fold::none) folded_.emplace(fold);
  }

  /// Begins a text. Its folded offsets start at `offset` too.
  void start_at(std::uint64_t offset) {
    tail_.start_at(offset);
    if (folded_) folded_->start_at(offset);
  }

  /// Calls `read(window, map)` with complete folded clusters, and the map back to the original.
  /// `read` returns the offset of the first folded byte that it will need again.
  void feed(std::string_view chunk, Ending ending, const auto& read) {
    tail_.feed(chunk, ending, [&](const Window& window) {
      return folded_ ? fold_and_read(*folded_, window, read) : read(window, OffsetMap());
    });
  }

 private:
  /// Returns the offset of the first original byte that the next call will need.
  static std::uint64_t fold_and_read(FoldedText& folded, Window original, const auto& read) {
    const Ending ending = original.ending;
    if (ending != Ending::last) {
      original.bytes.remove_suffix(utf8::unfinished_size(original.bytes));
      original.ending = Ending::paused;
    }
    folded.fold(original, original.end());
    const Window all = folded.window();
    const Window complete{bytes_at(all, {all.offset, folded.end()}), all.offset, ending};
    folded.drop_before(read(complete, folded.map()));

    const std::optional<Cluster>& cluster = folded.open_cluster();
    const bool is_short =
        cluster && cluster->bytes().end - cluster->bytes().begin <= longest_streamed_cluster;
    return is_short ? cluster->bytes().begin : folded.position();
  }

  detail::StreamTail tail_{std::size_t{256} << 10};
  std::optional<FoldedText> folded_;
};

}  // namespace occur::fold
