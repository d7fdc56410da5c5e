// The rule for chunk borders: a start is searched once a margin of text follows it, and the bytes
// from a margin before the next start are held for the next chunk.
#include <algorithm>
#include <occur/finder.hpp>
#include <occur/stream.hpp>

namespace occur {

Stream::Stream(const Finder& finder) : scan_(finder), margin_(finder.margin()) {}

void Stream::advance(std::string_view chunk, Until until, const OnWindow& on_window) {
  // Of a long chunk only the ends are copied. The rest is searched where it is.
  const bool in_place = chunk.size() >= 4 * margin_;
  const std::size_t held_before = held_.size();
  held_ += in_place ? chunk.substr(0, 2 * margin_) : chunk;
  if (until == Until::margin && held_.size() < from_ + 2 * margin_) return;

  try {
    search(held_, until, on_window);
    if (in_place) {
      offset_ += held_before;
      from_ -= held_before;
      search(chunk, until, on_window);
    }
  } catch (...) {
    start_over();
    throw;
  }
  if (until == Until::end) return start_over();

  const std::size_t done = from_ - std::min(from_, margin_);
  if (in_place) {
    held_ = chunk.substr(done);
  } else {
    held_.erase(0, done);
  }
  offset_ += done;
  from_ -= done;
}

void Stream::search(std::string_view text, Until until, const OnWindow& on_window) {
  const detail::Window window{
      .text = text,
      .from = from_,
      .to = until == Until::margin ? text.size() - margin_ + 1 : text.size(),
      .reported = reported_,
      .growing = until == Until::uncertain};
  on_window(scan_, window, offset_);
  from_ = scan_.rest().from;
  reported_ = scan_.rest().reported;
}

void Stream::start_over() {
  held_.clear();
  offset_ = from_ = reported_ = 0;
}

}  // namespace occur
