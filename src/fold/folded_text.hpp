// A text in its folded form, made piece by piece, with the map that leads back to the original.
//
//   original   S t r a ß   e _ _ _ É   !       under all folds; _ is white space
//   folded     s t r a s s e _     e   !       the map notes ß, the run, and É
//
// Invariants:
//  - The map has a change for every cluster, except those that are one character and keep their
//    size. So a key that starts and ends at no inner byte of a change is made of whole clusters.
//  - Bytes that were once in window() never change. So while a cluster may still grow, window()
//    shows only its first folded character, or nothing if that is a mark.
#pragma once

#include <cstdint>
#include <occur/offset_map.hpp>
#include <optional>
#include <string_view>
#include <vector>

#include "fold/clusters.hpp"

namespace occur::fold {

/// In indexes and shared passages, a letter whose marks take more bytes than this counts without
/// its marks, so that a stream need not hold them.
inline constexpr std::size_t longest_streamed_cluster = 4096;

/// Folded offsets count on from the original offset that was given to start_at().
class FoldedText {
 public:
  /// A cluster of more than `longest_cluster` bytes is not folded in full, which bounds the memory.
  FoldedText(const Alphabet& alphabet, std::size_t longest_cluster)
      : alphabet_(alphabet), longest_cluster_(longest_cluster) {}
  /// Folds as indexes and shared passages do.
  explicit FoldedText(Fold folds)
      : FoldedText(Alphabet::of({.fold = folds}), longest_streamed_cluster) {}

  /// Starts afresh at an offset of the original, at which a character must begin.
  void start_at(std::uint64_t position);

  /// Folds at least the clusters that begin before `goal`. In a paused window, the last cluster may
  /// stay open until the next call. Any other window is taken to end the text.
  void fold(const Window& text, std::uint64_t goal);

  /// Folds a whole text, as occur::folded() does. The result is valid until the next call.
  std::string_view fold_whole(std::string_view text);

  /// As fold_whole(), but throws if the pattern folds to nothing. The message names its `number`.
  std::string_view fold_pattern(std::string_view pattern, std::size_t number);

  /// Says that the folded bytes before this offset are no longer needed.
  void drop_before(std::uint64_t offset);

  /// How far the original has been read.
  [[nodiscard]] std::uint64_t position() const { return open_ ? open_->read_to() : position_; }
  /// The last cluster, if it waits for more text.
  [[nodiscard]] const std::optional<Cluster>& open_cluster() const { return open_; }

  [[nodiscard]] Window window() const { return {{bytes_.data(), size_ + early_size_}, offset_}; }
  /// Where the complete clusters end in the folded text.
  [[nodiscard]] std::uint64_t end() const { return offset_ + size_; }
  [[nodiscard]] const OffsetMap& map() const { return map_; }

 private:
  void fold_simple_clusters(const Window& text, std::uint64_t goal);
  bool take_cluster(const Window& text, Cluster& cluster);
  void pass_gap(const Window& text, std::uint64_t from);
  void append_cluster(std::string_view cluster);
  bool append_by_glyphs(std::string_view cluster);
  void append(std::string_view bytes);
  char* room_for(std::size_t size);

  const Alphabet& alphabet_;
  std::size_t longest_cluster_;
  std::uint64_t position_ = 0;  // the original before it is folded
  std::optional<Cluster> open_;

  std::vector<char> bytes_;
  std::uint64_t offset_ = 0;
  std::size_t size_ = 0;
  std::size_t early_size_ = 0;  // of the open cluster's first character
  OffsetMap map_;
};

}  // namespace occur::fold
