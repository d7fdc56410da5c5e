#include "passages/shared/batch_comparison.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <queue>
#include <unordered_map>
#include <utility>

#include "passages/shared/gram_filter.hpp"
#include "steps.hpp"
#include "suffixes/symbols.hpp"

namespace occur::passages {
namespace {

constexpr std::uint32_t endless = std::numeric_limits<std::uint32_t>::max();

/// Longer grams give longer segments. The bound keeps the time for each of them constant.
constexpr std::uint32_t longest_named_gram = 64;

/// The limit on the texts keeps all sizes below 2^31.
constexpr std::uint32_t narrow(std::uint64_t size) { return static_cast<std::uint32_t>(size); }

}  // namespace

/// The total weight of the occurrences among some suffixes, and the segment of the first.
struct BatchComparison::Tally {
  std::int64_t count = 0;
  std::uint32_t first = endless;

  void operator+=(const Tally& other) {
    count += other.count;
    first = std::min(first, other.first);
  }
};

BatchComparison::BatchComparison(const Texts& texts, std::size_t min_length, ExcerptBatch batch)
    : texts_(texts),
      min_length_(narrow(min_length)),
      gram_size_(std::min(min_length_, longest_named_gram)),
      batch_(std::move(batch)) {
  std::vector<JoinedPart> parts = place_excerpts();
  place_candidates(parts);
  if (!candidates_.empty()) sort_suffixes(parts);
}

std::uint32_t BatchComparison::positions_in(std::string_view text) const {
  return narrow(text.size()) - gram_size_ + 2;
}

std::vector<JoinedPart> BatchComparison::place_excerpts() {
  for (Excerpt& excerpt : batch_.excerpts()) excerpts_.push_back(&excerpt);
  const auto is_earlier = [](const Excerpt* a, const Excerpt* b) {
    return a->first < b->first || (!(b->first < a->first) && a->begin < b->begin);
  };
  if (!std::ranges::is_sorted(excerpts_, is_earlier)) std::ranges::sort(excerpts_, is_earlier);
  std::vector<JoinedPart> parts;
  std::uint32_t position = 0;
  for (Excerpt* const excerpt : excerpts_) {
    excerpt->part = narrow(parts.size());
    excerpt->position = std::exchange(position, position + positions_in(excerpt->text));
    parts.push_back({excerpt->text, false, excerpt->owned});
  }
  return parts;
}

void BatchComparison::place_candidates(std::vector<JoinedPart>& parts) {
  std::uint32_t joined_end = excerpts_.back()->position + positions_in(parts.back().text);
  GramFilter filter(min_length_, batch_.text_size());
  for (const JoinedPart& part : parts) filter.add(part.text);

  std::unordered_map<std::string_view, std::uint32_t> positions;
  const auto position_of = [&](std::string_view text) {
    if (const Excerpt* const same = batch_.find(text)) {
      parts[same->part].is_in_texts = true;
      return same->position;
    }
    const auto [entry, is_new] = positions.try_emplace(text, joined_end);
    if (is_new) joined_end += positions_in(parts.emplace_back(JoinedPart{text, true}).text);
    return entry->second;
  };
  std::vector<Range> ranges;
  for (std::size_t row = 0; row < texts_.rows(); ++row) {
    filter.sift(texts_.row(row), ranges);
    for (const auto [begin, end] : ranges) {
      const std::size_t start = texts_.start_of(row);
      candidates_.push_back(
          {narrow(row), narrow(start + begin), narrow(start + end),
           position_of(texts_.row(row).substr(narrow(begin), narrow(end - begin)))});
    }
  }
}

void BatchComparison::sort_suffixes(std::span<const JoinedPart> parts) {
  {
    SegmentedText segments(parts, gram_size_);
    detail::take_steps(segments.symbols.size());
    starts_ = std::move(segments.starts);
    suffixes_ = sorting::suffix_array(segments.symbols, segments.alphabet);
    shared_ = sorting::lcp_array(segments.symbols, suffixes_);
  }
  for (const Excerpt* const excerpt : excerpts_) {
    const std::uint32_t end = excerpt->position + positions_in(excerpt->text);
    while (starts_[owners_.size()] < end) owners_.push_back(excerpt->part);
  }
}

/// Calls `on_start(candidate, segment, start)` for each segment of a candidate in which a unit of
/// its text starts, with the first such start.
void BatchComparison::each_start(const auto& on_start) const {
  std::size_t hint = 0;
  for (const Candidate& candidate : candidates_) {
    const auto in_text = [&](std::size_t segment) {
      return candidate.begin + (starts_[segment] - candidate.position);
    };
    auto segment = narrow(static_cast<std::size_t>(
        std::ranges::lower_bound(starts_, candidate.position) - starts_.begin()));
    for (; in_text(segment) + min_length_ <= candidate.end; ++segment) {
      detail::take_steps(1);
      const Range unit = texts_.unit_at(candidate.row, in_text(segment), hint);
      const std::uint32_t start = narrow(unit.begin == in_text(segment) ? unit.begin : unit.end);
      if (start < in_text(segment + 1) && start + min_length_ <= candidate.end)
        on_start(candidate, segment, start);
    }
  }
}

/// How many segments, from `segment` on, are needed to hold the candidate's grams that end by
/// `end`.
std::uint32_t BatchComparison::segments_up_to(const Candidate& candidate, std::uint32_t segment,
                                              std::uint32_t end) const {
  const std::uint32_t last_gram = candidate.position + (end - gram_size_ - candidate.begin);
  // Each segment holds at least one gram, which bounds the binary search.
  const auto some = std::span(starts_).subspan(segment).first(
      std::min<std::size_t>(starts_.size() - segment, last_gram - starts_[segment] + 1));
  return narrow(static_cast<std::size_t>(std::ranges::upper_bound(some, last_gram) - some.begin()));
}

/// Passes over the suffix array forwards and then backwards. For each suffix it calls
/// `step(carried, shared, segment)`, which returns the value to carry to the next. `shared` is the
/// number of segments that the suffix shares with the one before it in that pass.
void BatchComparison::both_ways(std::uint32_t start, const auto& step) const {
  const std::size_t size = suffixes_.size();
  std::uint32_t carried = start;
  for (std::size_t rank = 0; rank < size; ++rank)
    carried = step(carried, shared_[rank], suffixes_[rank]);
  carried = start;
  for (std::size_t rank = size; rank-- > 0;)
    carried = step(carried, rank + 1 < size ? shared_[rank + 1] : 0, suffixes_[rank]);
}

/// For each segment, the length in segments of the longest string from there that the corpus has.
/// The string may run past the end of its excerpt.
std::vector<std::uint32_t> BatchComparison::matching_statistics() const {
  std::vector<std::uint32_t> reach(suffixes_.size());
  std::fill_n(reach.begin(), owners_.size(), endless);
  both_ways(0, [&](std::uint32_t carried, std::uint32_t shared, std::uint32_t segment) {
    carried = segment < owners_.size() ? endless : std::min(carried, shared);
    reach[segment] = std::max(reach[segment], carried);
    return carried;
  });
  return reach;
}

std::vector<Found> BatchComparison::passages() const {
  std::vector<Found> found;
  std::vector<Question> questions;
  std::size_t hint = 0;
  each_start([&, reach = matching_statistics()](const Candidate& candidate, std::uint32_t segment,
                                                std::uint32_t start) {
    const std::uint32_t beyond =
        starts_[segment + std::min(reach[segment], narrow(suffixes_.size()) - segment)];
    std::uint32_t end =
        std::min(candidate.end, candidate.begin + (beyond - candidate.position) + gram_size_ - 1);
    const auto is_passage = [&] {
      return end >= start + min_length_ && (found.empty() || end > found.back().end);
    };
    if (!is_passage()) return;
    if (const Range last = texts_.unit_at(candidate.row, end - 1, hint); last.end > end)
      end = narrow(last.begin);
    if (!is_passage()) return;
    // Until the questions are answered, `first.offset` holds where the passage starts within its
    // first segment.
    const std::uint32_t inner = candidate.position + (start - candidate.begin) - starts_[segment];
    found.push_back({candidate.row, start, end, 0, {nullptr, inner}});
    questions.push_back({segment, segments_up_to(candidate, segment, end)});
  });
  const std::vector<Tally> tallies = answer(questions);
  for (std::size_t number = 0; number < found.size(); ++number) {
    const auto [count, first] = tallies[number];
    if (first == endless) continue;  // It occurs only where the next batch owns the starts.
    Found& passage = found[number];
    const Excerpt& excerpt = *excerpts_[owners_[first]];
    passage.count = count;
    passage.first = {excerpt.first.source,
                     excerpt.offset_of(starts_[first] - excerpt.position + passage.first.offset)};
  }
  std::erase_if(found, [](const Found& passage) { return !passage.first.source; });
  return found;
}

/// Tallies the occurrences of each question, in one bottom-up traversal of the LCP intervals. A
/// question enters a heap at its own suffix. It is answered when the widest interval that is at
/// least as deep as the question is long has closed.
std::vector<BatchComparison::Tally> BatchComparison::answer(
    const std::vector<Question>& questions) const {
  std::vector<Tally> answers(questions.size());
  if (questions.empty()) return answers;
  // Only the lengths that are asked for matter. Rounding down to them keeps the stack low.
  std::vector<std::uint32_t> rounded(std::ranges::max(questions, {}, &Question::length).length + 1);
  // Each segment has a linked list of its questions.
  std::vector<std::uint32_t> asked_at(suffixes_.size(), endless);
  std::vector<std::uint32_t> next_asked;
  for (const auto [segment, length] : questions) {
    rounded[length] = length;
    next_asked.push_back(std::exchange(asked_at[segment], narrow(next_asked.size())));
  }
  for (std::size_t i = 1; i < rounded.size(); ++i)
    rounded[i] = std::max(rounded[i], rounded[i - 1]);
  const auto depth_before = [&](std::size_t rank) {
    return rounded[std::min<std::size_t>(shared_[rank], rounded.size() - 1)];
  };

  struct Interval {
    std::uint32_t depth;
    Tally tally;
  };
  std::vector<Interval> open{{}};
  std::priority_queue<std::pair<std::uint32_t, std::uint32_t>> waiting;  // the longest first
  for (std::size_t rank = 0; rank < suffixes_.size(); ++rank) {
    if (open.size() == 1) {  // Only the intervals around a question are of interest.
      while (rank < suffixes_.size() && asked_at[suffixes_[rank]] == endless) ++rank;
      if (rank == suffixes_.size()) break;
      while (depth_before(rank) > 0) --rank;
    }
    const std::uint32_t segment = suffixes_[rank];
    for (std::uint32_t i = asked_at[segment]; i != endless; i = next_asked[i])
      waiting.emplace(questions[i].length, i);
    const std::uint32_t depth = rank + 1 < suffixes_.size() ? depth_before(rank + 1) : 0;

    Tally tally;
    if (segment < owners_.size()) {
      const Excerpt& excerpt = *excerpts_[owners_[segment]];
      if (starts_[segment] - excerpt.position < excerpt.owned) tally = {excerpt.weight, segment};
    }
    for (;; open.pop_back()) {
      const std::uint32_t outer_depth = std::max(depth, open.back().depth);
      for (; !waiting.empty() && waiting.top().first > outer_depth; waiting.pop())
        answers[waiting.top().second] = tally;
      if (open.back().depth <= depth) break;
      tally += open.back().tally;
    }
    if (open.back().depth < depth) open.push_back({depth});
    if (depth > 0) open.back().tally += tally;
  }
  assert(waiting.empty());
  return answers;
}

std::vector<SourcePointer> BatchComparison::sources() const {
  // For each segment, the fewest segments from there on that hold min_length bytes of whole units
  // of some text.
  std::vector<std::uint32_t> needed(suffixes_.size(), endless);
  std::size_t hint = 0;
  each_start([&](const Candidate& candidate, std::uint32_t segment, std::uint32_t start) {
    const std::uint32_t end =
        narrow(texts_.unit_at(candidate.row, start + min_length_ - 1, hint).end);
    if (end <= candidate.end)
      needed[segment] = std::min(needed[segment], segments_up_to(candidate, segment, end));
  });
  std::vector<bool> shares(excerpts_.size());
  both_ways(endless, [&](std::uint32_t carried, std::uint32_t shared, std::uint32_t segment) {
    carried = std::min(carried <= shared ? carried : endless, needed[segment]);
    if (carried != endless && segment < owners_.size()) shares[owners_[segment]] = true;
    return carried;
  });
  std::vector<SourcePointer> sources;
  for (const Excerpt* const excerpt : excerpts_) {
    if (shares[excerpt->part])
      sources.insert(sources.end(), excerpt->holders.begin(), excerpt->holders.end());
  }
  return sources;
}

}  // namespace occur::passages
