// A stream cuts its text into windows. Short chunks are gathered in one; a long chunk is a window
// of its own, so that only its ends are copied.
#include <occur/stream.hpp>

#include "finder/searcher_state.hpp"
#include "steps.hpp"

namespace occur {

void Stream::advance(std::string_view chunk, Ending ending, Drain drain) {
  const std::size_t overlap = cutting_.overlap();
  const bool is_own_window = chunk.size() >= detail::longest_copied_chunk + 2 * overlap &&
                             detail::is_open(detail::Path::chunk_in_place);
  const std::uint64_t chunk_offset = offset_ + held_.size();
  const std::string_view copied = is_own_window ? chunk.substr(0, overlap) : chunk;
  held_ += copied;
  detail::take_steps_over(copied.size());
  // A search also reads the margins around its starts. To keep the time linear, it waits until it
  // has at least a margin of new starts.
  if (ending == Ending::more && offset_ + held_.size() < cursor_.start + overlap) return;

  search({held_, offset_, ending}, drain);
  if (is_own_window) {
    detail::take_steps(detail::Path::chunk_in_place, 1);
    search({chunk, chunk_offset, ending}, drain);
  }
  if (ending == Ending::last) return start_over();

  const std::uint64_t needed = cutting_.bytes_for({cursor_.start, cursor_.start}).begin;
  if (is_own_window) {
    held_ = chunk.substr(static_cast<std::size_t>(needed - chunk_offset));
  } else if (needed >= offset_ + detail::longest_copied_chunk + overlap) {
    held_.erase(0, static_cast<std::size_t>(needed - offset_));
  } else {
    return;
  }
  offset_ = needed;
  detail::take_steps_over(held_.size());
}

void Stream::search(const Window& window, Drain drain) {
  try {
    searcher_.state_->resume(window, cursor_, window.end());
    drain.call(drain.data, searcher_);
    cursor_ = searcher_.cursor();
  } catch (...) {
    start_over();
    throw;
  }
}

void Stream::start_over() {
  held_.clear();
  offset_ = 0;
  cursor_ = {};
  searcher_.state_->forget();
}

}  // namespace occur
