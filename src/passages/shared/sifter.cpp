#include "passages/shared/sifter.hpp"

#include <stdexcept>
#include <utility>

namespace occur::detail {

void DocumentSifter::start(const Source& source, std::uint64_t offset) {
  if (std::exchange(is_started_, true)) throw std::logic_error("the last document has not ended");
  source_ = source;
  shared_source_ = nullptr;
  stream_.start_at(offset);
  unsifted_ = offset;
  open_.reset();
}

void DocumentSifter::feed(std::string_view chunk, Ending ending) {
  if (!std::exchange(is_started_, false)) throw std::logic_error("no document has begun");
  stream_.feed(chunk, ending,
               [&](const Window& text, const OffsetMap& map) { return sift(text, map); });
  is_started_ = ending != Ending::last;
}

std::uint64_t DocumentSifter::sift(const Window& text, const OffsetMap& map) {
  const std::size_t overlap = search_.options().min_length - 1;
  const bool is_last = text.ending == Ending::last;
  // The overlap is sifted twice, so sifting waits for at least as many new bytes, which keeps the
  // time linear.
  if (is_last || text.end() - unsifted_ > 2 * overlap) {
    search_.filter().sift(bytes_at(text, {unsifted_, text.end()}), ranges_);
    sightings_.clear();
    for (const auto [begin, end] : ranges_) {
      if (begin > 0) close_excerpt();
      open_ = {open_ ? open_->begin : unsifted_ + begin, unsifted_ + end};
      shorten_open_excerpt();
    }
    if (open_ && (is_last || open_->end < text.end())) close_excerpt();
    unsifted_ = is_last ? text.end() : text.end() - overlap;
    if (!sightings_.empty()) {
      if (!shared_source_) shared_source_ = std::make_shared<const Source>(source_);
      search_.add(shared_source_, text, map, sightings_);
    }
  }
  return open_ ? open_->begin : unsifted_;
}

void DocumentSifter::shorten_open_excerpt() {
  const std::size_t owned = search_.most_owned();
  const std::size_t size = owned + search_.longest_passage();
  for (Range& open = open_.value(); open.end - open.begin > size; open.begin += owned)
    sightings_.push_back({{open.begin, open.begin + size}, owned});
}

void DocumentSifter::close_excerpt() {
  if (open_) sightings_.push_back({*open_, open_->end - open_->begin});
  open_.reset();
}

}  // namespace occur::detail
