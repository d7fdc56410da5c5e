#include "passages/shared/batch.hpp"

#include <cassert>

#include "offset_map_internals.hpp"
#include "steps.hpp"
#include "window_bytes.hpp"

namespace occur::passages {
namespace {

std::uint64_t hash_of_excerpt(std::string_view text) {
  detail::take_steps_over(text.size());
  return mixed(std::hash<std::string_view>()(text));
}

}  // namespace

void ExcerptBatch::add(const SourcePointer& source, const Window& window, const OffsetMap& map,
                       Sighting sighting) {
  const std::string_view text = bytes_at(window, sighting.bytes);
  const std::size_t source_size = sizeof(Source) + source->name.size();
  assert(!is_full());
  if (is_empty()) by_text_.reset(capacity_ / sizeof(Excerpt) + 1);
  const auto next = static_cast<std::uint32_t>(excerpts_.size() + 1);
  const std::uint32_t number =
      by_text_.find_or_add(hash_of_excerpt(text), next, [&](std::uint32_t known) {
        return excerpts_[known - 1].text == text && excerpts_[known - 1].owned == sighting.owned;
      });
  const bool is_new = number == next;
  Excerpt& excerpt = is_new ? excerpts_.emplace_back() : excerpts_[number - 1];
  if (is_new) {
    excerpt.text = text;
    excerpt.owned = static_cast<std::size_t>(sighting.owned);
    size_ += sizeof excerpt + text.size();
    text_size_ += text.size();
  }
  excerpt.weight += source->weight;
  std::size_t hint = 0;
  const std::uint64_t offset = map.piece_at(sighting.bytes.begin, hint).original.begin;
  if (Location location{source, offset}; is_new || location < excerpt.first) {
    excerpt.first = std::move(location);
    excerpt.begin = sighting.bytes.begin;
    excerpt.map = detail::OffsetMapInternals::part_for(map, sighting.bytes);
    size_ += source_size + detail::OffsetMapInternals::memory_of(excerpt.map);
  }
  if (keeps_holders_ && (is_new || excerpt.holders.back() != source)) {
    excerpt.holders.push_back(source);
    size_ += source_size;
  }
}

const Excerpt* ExcerptBatch::find(std::string_view text) const {
  const std::uint32_t number = by_text_.find(hash_of_excerpt(text), [&](std::uint32_t known) {
    return excerpts_[known - 1].text == text;
  });
  return number == FirstCopies::none ? nullptr : &excerpts_[number - 1];
}

}  // namespace occur::passages
