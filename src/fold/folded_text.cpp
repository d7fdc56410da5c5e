#include "fold/folded_text.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <string>

#include "fold/definition.hpp"
#include "fold/kernels.hpp"
#include "offset_map_internals.hpp"
#include "simd/isa.hpp"
#include "steps.hpp"

namespace occur::fold {

void FoldedText::start_at(std::uint64_t position) {
  position_ = offset_ = position;
  size_ = early_size_ = 0;
  open_.reset();
  map_.clear();
}

void FoldedText::fold(const Window& text, std::uint64_t goal) {
  assert(goal <= text.end());
  if (open_ && !take_cluster(text, *open_)) return;
  open_.reset();
  early_size_ = 0;
  while (position_ < goal) {
    fold_simple_clusters(text, goal);
    if (position_ >= goal) return;
    const Alphabet::Reading first = alphabet_.read(rest_of(text, position_));
    if (first.glyph.is_gap()) {
      pass_gap(text, position_);
    } else if (Cluster cluster(position_, first); !take_cluster(text, cluster)) {
      open_ = cluster;
      if (first.glyph.joins_as == link::mark) return;
      early_size_ = utf8::first_character(first.glyph.folded()).size;
      first.glyph.folded().copy(room_for(early_size_), early_size_);
      return;
    }
  }
}

std::string_view FoldedText::fold_whole(std::string_view text) {
  start_at(0);
  fold({text}, text.size());
  return window().bytes;
}

std::string_view FoldedText::fold_pattern(std::string_view pattern, std::size_t number) {
  const std::string_view key = fold_whole(pattern);
  if (key.empty())
    throw std::invalid_argument("pattern " + std::to_string(number) + " folds to nothing");
  return key;
}

void FoldedText::fold_simple_clusters(const Window& text, std::uint64_t goal) {
  constexpr std::uint64_t longest_turn = 4096;  // bounds the output room for one kernel call
  const auto stop = static_cast<std::size_t>(std::min(goal - position_, longest_turn));
  char* const out = room_for(stop * FoldKernels::most_growth + FoldKernels::spare_room);
  const OffsetPair next = simd::kernels<FoldKernels>().fold_simple_clusters(
      alphabet_, rest_of(text, position_), stop, out, {position_, end()}, map_);
  detail::take_steps(detail::Path::folded_text, 1);
  position_ = next.original;
  size_ = static_cast<std::size_t>(next.folded - offset_);
}

/// Returns false if the cluster must wait for more text.
bool FoldedText::take_cluster(const Window& text, Cluster& cluster) {
  if (!cluster.grow(alphabet_, text) && text.ending == Ending::paused) return false;
  const auto [begin, last] = cluster.bytes();
  const Glyph& first = cluster.first();
  const std::uint64_t folded_begin = end();
  if (first.joins_as == link::white_space || last - begin > longest_cluster_) {
    append(first.folded());
  } else {
    append_cluster(rest_of(text, begin).substr(0, static_cast<std::size_t>(last - begin)));
  }
  if (!first.keeps_size || last - begin != first.size)
    map_.add({begin, last}, {folded_begin, end()});
  position_ = last;
  if (cluster.read_to() > last) pass_gap(text, cluster.read_to());
  return true;
}

/// Passes over characters that fold to nothing. They begin at position_, and are known to reach at
/// least to `from`.
void FoldedText::pass_gap(const Window& text, std::uint64_t from) {
  for (; from < text.end(); detail::take_steps(1)) {
    const auto [glyph, size] = alphabet_.read(rest_of(text, from));
    if (!glyph.is_gap()) break;
    from += size;
  }
  map_.add({position_, from}, {end(), end()});
  position_ = from;
}

void FoldedText::append_cluster(std::string_view cluster) {
  const std::size_t size = size_;
  if (append_by_glyphs(cluster)) return;
  size_ = size;
  if (const Alphabet::Respelling* const known = alphabet_.respelling_of(cluster))
    return append(known->folded);
  append(spelled(parts_of(cluster, alphabet_.fold()), alphabet_.fold()));
}

/// Folds a cluster character by character, dropping its accents. That is right for most clusters;
/// for the others it returns false.
bool FoldedText::append_by_glyphs(std::string_view cluster) {
  bool takes_accents = false;
  for (std::uint8_t last_class = 0; !cluster.empty(); detail::take_steps(1)) {
    const auto [glyph, size] = alphabet_.read(cluster);
    cluster.remove_prefix(size);
    if (glyph.is_irregular) return false;
    if (glyph.is_gap() || (glyph.is_accent && takes_accents)) continue;
    if (glyph.joins_as != link::mark) {
      takes_accents = glyph.takes_accents;
    } else if (glyph.combining_class != 0 && glyph.combining_class < last_class) {
      return false;
    }
    last_class = glyph.combining_class;
    append(glyph.folded());
  }
  return true;
}

void FoldedText::append(std::string_view bytes) {
  size_ += bytes.copy(room_for(bytes.size()), bytes.size());
}

char* FoldedText::room_for(std::size_t size) {
  if (size_ + size > bytes_.size()) bytes_.resize(std::max(size_ + size, 2 * bytes_.size()));
  return bytes_.data() + size_;
}

/// Bytes are dropped only once they are at least as many as those that must be moved, which keeps
/// the time linear.
void FoldedText::drop_before(std::uint64_t offset) {
  const auto dropped = static_cast<std::size_t>(std::min(offset, end()) - offset_);
  const std::size_t kept = size_ + early_size_ - dropped;
  if (dropped < kept) return;
  detail::take_steps_over(kept);
  std::copy_n(bytes_.data() + dropped, kept, bytes_.data());
  offset_ += dropped;
  size_ -= dropped;
  detail::OffsetMapInternals::drop_before(map_, offset_);
}

}  // namespace occur::fold
