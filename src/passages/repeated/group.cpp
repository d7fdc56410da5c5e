#include "passages/repeated/group.hpp"

#include <algorithm>

#include "hashing.hpp"
#include "simd/word.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

std::size_t common_prefix_of(std::string_view a, std::string_view b) {
  const std::size_t most = std::min(a.size(), b.size());
  std::size_t size = 0;
  while (size + 8 <= most && simd::load_word(&a[size]) == simd::load_word(&b[size])) size += 8;
  while (size < most && a[size] == b[size]) ++size;
  detail::take_steps_over(size);
  return size;
}

}  // namespace

void GroupSearch::search(std::span<const SpanWithBytes> items, std::vector<Range>& repeated) {
  // Within a long repeat, whole spans are equal to a recent one. They need no hashing.
  constexpr std::size_t most_recalled = 8;
  distinct_.clear();
  first_windows_.assign(1, 1);
  for (const SpanWithBytes& item : items) {
    const auto recent = std::span(distinct_).last(std::min(distinct_.size(), most_recalled));
    if (std::ranges::find(recent, item.bytes, &SpanWithBytes::bytes) != recent.end()) {
      repeated.push_back({item.span.position, item.span.position + item.span.windows});
    } else {
      distinct_.push_back(&item);
      first_windows_.push_back(first_windows_.back() + item.span.windows);
    }
  }
  if (distinct_.size() == 1 && distinct_[0]->span.is_periodic == 0) return;
  table_.reset(first_windows_.back());
  for (std::size_t item = 0; item < distinct_.size(); ++item) search_windows(item, repeated);
}

void GroupSearch::search_windows(std::size_t item, std::vector<Range>& repeated) {
  const Span span = distinct_[item]->span;
  const std::string_view bytes = distinct_[item]->bytes;
  hasher_.hash(bytes, hashes_);
  for (std::uint32_t window = 0; window < span.windows; ++window) {
    // The bytes that follow may agree too, and then so do the next windows.
    std::size_t shared = 0;
    table_.find_or_add(mixed(hashes_[window]), first_windows_[item] + window,
                       [&](std::uint32_t earlier) {
                         shared = common_prefix_of(text_from(earlier), bytes.substr(window));
                         return shared >= length_;
                       });
    if (shared < length_) continue;
    const std::uint64_t begin = span.position + window;
    window += static_cast<std::uint32_t>(shared - length_);
    repeated.push_back({begin, span.position + window + 1});
  }
}

/// The bytes from a numbered window's start to the end of its span.
std::string_view GroupSearch::text_from(std::uint32_t window) const {
  const auto first = std::ranges::upper_bound(first_windows_, window) - 1;
  return distinct_[static_cast<std::size_t>(first - first_windows_.begin())]->bytes.substr(window -
                                                                                           *first);
}

}  // namespace occur::passages
