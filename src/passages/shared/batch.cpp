#include "passages/shared/batch.hpp"

#include "passages/stream_tail.hpp"
#include "steps.hpp"

namespace occur::passages {

void Batch::add(const SourcePointer& source, const Window& window, const OffsetMap& map,
                Sighting sighting) {
  const std::string_view text = bytes_at(window, sighting.bytes);
  const std::size_t source_size = sizeof(Source) + source->name.size();
  detail::take_steps_over(text.size());
  const auto known = by_text_.find(text);
  const bool is_new = known == by_text_.end() || known->second->owned != sighting.owned;
  Excerpt& excerpt = is_new ? excerpts_.emplace_back() : *known->second;
  if (is_new) {
    excerpt.text = text;
    excerpt.owned = static_cast<std::size_t>(sighting.owned);
    by_text_.emplace(excerpt.text, &excerpt);
    size_ += sizeof excerpt + text.size();
  }
  excerpt.weight += source->weight;
  std::size_t place = 0;
  const std::uint64_t offset = map.piece_at(sighting.bytes.begin, place).original.begin;
  if (Location location{source, offset}; is_new || location < excerpt.first) {
    excerpt.first = std::move(location);
    excerpt.begin = sighting.bytes.begin;
    excerpt.map = map.part_for(sighting.bytes);
    size_ += source_size + excerpt.map.size() * sizeof(OffsetMap::Piece);
  }
  if (keeps_holders_ && (is_new || excerpt.holders.back() != source)) {
    excerpt.holders.push_back(source);
    size_ += source_size;
  }
}

const Excerpt* Batch::find(std::string_view text) const {
  const auto known = by_text_.find(text);
  return known == by_text_.end() ? nullptr : known->second;
}

}  // namespace occur::passages
