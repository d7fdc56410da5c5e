#include "passages/shared/comparison.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>
#include <occur/suffixes.hpp>
#include <queue>
#include <utility>

#include "passages/shared/gram_filter.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

constexpr std::uint32_t endless = std::numeric_limits<std::uint32_t>::max();
constexpr std::uint32_t positions_in_a_block = 32;

/// The limit on the texts keeps all sizes below 2^31.
constexpr std::uint32_t narrow(std::uint64_t size) { return static_cast<std::uint32_t>(size); }

/// Spells each byte as two digits, which leaves room for a separator. First digits are the lowest,
/// so the suffixes that start with a whole byte come first in the array.
void append_digits(std::string& joined, std::string_view part) {
  for (const char byte : part)
    (joined += static_cast<char>(byte >> 4 & 15)) += static_cast<char>(32 + (byte & 15));
  joined += {16, 32};
}

}  // namespace

/// The occurrences among some suffixes.
struct Comparison::Tally {
  std::int64_t count = 0;
  std::uint32_t first = endless;

  void operator+=(const Tally& other) {
    count += other.count;
    first = std::min(first, other.first);
  }
};

Comparison::Comparison(const Texts& texts, std::size_t min_length, Batch batch)
    : texts_(texts), min_length_(min_length), batch_(std::move(batch)) {
  place_excerpts();
  const std::vector<std::string_view> parts = place_candidates();
  if (!candidates_.empty()) sort_suffixes(parts);
}

void Comparison::place_excerpts() {
  for (Excerpt& excerpt : batch_.excerpts()) excerpts_.push_back(&excerpt);
  std::ranges::sort(excerpts_, [](const Excerpt* a, const Excerpt* b) {
    return a->first < b->first || (!(b->first < a->first) && a->begin < b->begin);
  });
  for (std::size_t number = 0; number < excerpts_.size(); ++number) {
    excerpts_[number]->position = corpus_end_;
    corpus_end_ += narrow(excerpts_[number]->text.size() + 1);
    excerpt_of_block_.resize((corpus_end_ - 1) / positions_in_a_block + 1, narrow(number));
  }
}

/// Returns the parts of the joined text.
std::vector<std::string_view> Comparison::place_candidates() {
  std::vector<std::string_view> parts;
  GramFilter filter(min_length_, corpus_end_);
  for (const Excerpt* const excerpt : excerpts_) filter.add(parts.emplace_back(excerpt->text));

  std::unordered_map<std::string_view, std::uint32_t> positions;
  std::uint32_t joined_end = corpus_end_;
  const auto position_of = [&](std::string_view text) {
    if (const Excerpt* const same = batch_.find(text)) return same->position;
    const auto [entry, is_new] = positions.try_emplace(text, joined_end);
    if (is_new) joined_end += narrow(parts.emplace_back(text).size() + 1);
    return entry->second;
  };
  std::vector<Range> ranges;
  for (std::size_t row = 0; row < texts_.rows(); ++row) {
    filter.sift(texts_.row(row), ranges);
    for (const auto [begin, end] : ranges) {
      const std::string_view text = texts_.row(row).substr(narrow(begin), narrow(end - begin));
      candidates_.push_back({narrow(row), narrow(texts_.start_of(row) + begin), narrow(text.size()),
                             position_of(text)});
    }
  }
  return parts;
}

void Comparison::sort_suffixes(const std::vector<std::string_view>& parts) {
  std::array<bool, 256> is_used{};
  for (const Candidate& candidate : candidates_) {
    for (const char byte : texts_.bytes().substr(candidate.begin, candidate.size))
      is_used[static_cast<std::uint8_t>(byte)] = true;
  }
  const auto separator = std::ranges::find(is_used, false) - is_used.begin();
  const bool needs_digits = separator == std::ssize(is_used);
  std::size_t size = 0;
  for (const std::string_view part : parts) size += part.size() + 1;
  std::string joined;
  joined.reserve(needs_digits ? 2 * size : size);
  for (const std::string_view part : parts)
    needs_digits ? append_digits(joined, part)
                 : (joined += part).push_back(static_cast<char>(separator));

  detail::take_steps(joined.size());
  suffixes_ = suffix_array(joined);
  shared_ = lcp_array(joined, suffixes_);
  if (!needs_digits) return;
  for (std::vector<std::uint32_t>* const array : {&suffixes_, &shared_}) {
    array->resize(size);
    for (std::uint32_t& digits : *array) digits /= 2;
  }
}

/// Passes over the array from each end. `step(carried, shared, position)` returns what is carried
/// on from a suffix, which shares so many bytes with the one before it in that pass.
void Comparison::both_ways(std::uint32_t start, const auto& step) const {
  const std::size_t size = suffixes_.size();
  std::uint32_t carried = start;
  for (std::size_t rank = 0; rank < size; ++rank)
    carried = step(carried, shared_[rank], suffixes_[rank]);
  carried = start;
  for (std::size_t rank = size; rank-- > 0;)
    carried = step(carried, rank + 1 < size ? shared_[rank + 1] : 0, suffixes_[rank]);
}

/// For each position, how many bytes from there the corpus has, if they are enough for a passage.
/// They may run past the excerpt's end.
std::vector<std::uint32_t> Comparison::matching_statistics() const {
  std::vector<std::uint32_t> reach(suffixes_.size());
  std::fill_n(reach.begin(), corpus_end_, endless);
  both_ways(0, [&](std::uint32_t carried, std::uint32_t shared, std::uint32_t position) {
    if (position < corpus_end_) return endless;
    carried = std::min(carried, shared);
    if (carried >= min_length_) reach[position] = std::max(reach[position], carried);
    return carried;
  });
  return reach;
}

std::vector<Found> Comparison::passages() const {
  std::vector<Found> found;
  if (candidates_.empty()) return found;
  std::vector<Question> questions;
  std::size_t start_place = 0;
  std::size_t end_place = 0;
  for (const std::vector<std::uint32_t> reach = matching_statistics();
       const auto [row, begin, size, position] : candidates_) {
    detail::take_steps(size);
    std::uint32_t furthest = 0;  // of the earlier starts, before it was cut to whole units
    for (std::uint32_t i = 0; i + min_length_ <= size && furthest < begin + size; ++i) {
      const std::uint32_t start = begin + i;
      std::uint32_t end = start + std::min(reach[position + i], size - i);
      if (end - start < min_length_ || end <= furthest) continue;
      if (texts_.unit_at(row, start, start_place).begin != start) continue;
      furthest = end;
      const Range last = texts_.unit_at(row, end - 1, end_place);
      if (last.end > end) end = narrow(last.begin);
      if (end - start < min_length_ || (!found.empty() && end <= found.back().end)) continue;
      found.push_back({row, start, end});
      questions.push_back({position + i, end - start});
    }
  }
  const std::vector<Tally> tallies = answer(questions);
  for (std::size_t number = 0; number < found.size(); ++number) {
    const auto [count, first] = tallies[number];
    if (first == endless) continue;  // It occurs only where the next batch owns the starts.
    const Excerpt& excerpt = excerpt_at(first);
    found[number].count = count;
    found[number].first = {excerpt.first.source, excerpt.offset_of(first - excerpt.position)};
  }
  std::erase_if(found, [](const Found& passage) { return !passage.first.source; });
  return found;
}

/// One bottom-up traversal of the LCP intervals (Abouelhoda, Kurtz and Ohlebusch, 2004). A question
/// waits from its own suffix on, until the last interval that is as deep as it is long has closed.
std::vector<Comparison::Tally> Comparison::answer(const std::vector<Question>& questions) const {
  std::vector<Tally> answers(questions.size());
  if (questions.empty()) return answers;
  // Only the lengths that are asked for matter. Rounding down to them keeps the stack low.
  std::vector<std::uint32_t> rounded(std::ranges::max(questions, {}, &Question::length).length + 1);
  std::vector<std::uint32_t> asked_at(suffixes_.size(),
                                      endless);  // a linked list for each position
  std::vector<std::uint32_t> next_asked;
  for (const auto [position, length] : questions) {
    rounded[length] = length;
    next_asked.push_back(std::exchange(asked_at[position], narrow(next_asked.size())));
  }
  for (std::size_t i = 1; i < rounded.size(); ++i)
    rounded[i] = std::max(rounded[i], rounded[i - 1]);

  struct Interval {
    std::uint32_t depth;
    Tally tally;
  };
  std::vector<Interval> open{{}};
  std::priority_queue<std::pair<std::uint32_t, std::uint32_t>> waiting;  // the longest first
  for (std::size_t rank = 0; rank < suffixes_.size(); ++rank) {
    const std::uint32_t position = suffixes_[rank];
    for (std::uint32_t i = asked_at[position]; i != endless; i = next_asked[i])
      waiting.emplace(questions[i].length, i);
    const std::size_t shared = rank + 1 < suffixes_.size() ? shared_[rank + 1] : 0;
    const std::uint32_t depth = rounded[std::min(shared, rounded.size() - 1)];
    if (depth == 0 && open.size() == 1 && waiting.empty()) continue;

    Tally tally;
    if (position < corpus_end_) {
      const Excerpt& excerpt = excerpt_at(position);
      if (position - excerpt.position < excerpt.owned) tally = {excerpt.weight, position};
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

std::vector<SourcePointer> Comparison::sources() const {
  // For each position, the fewest bytes from there that are enough, and whole units of some text.
  std::vector<std::uint32_t> needed(suffixes_.size(), endless);
  std::size_t start_place = 0;
  std::size_t end_place = 0;
  for (const auto [row, begin, size, position] : candidates_) {
    detail::take_steps(size);
    for (std::uint32_t i = 0; i + min_length_ <= size; ++i) {
      if (texts_.unit_at(row, begin + i, start_place).begin != begin + i) continue;
      const std::uint32_t end =
          narrow(texts_.unit_at(row, begin + i + min_length_ - 1, end_place).end);
      if (end <= begin + size)
        needed[position + i] = std::min(needed[position + i], end - begin - i);
    }
  }
  std::vector<bool> shares(corpus_end_);
  both_ways(endless, [&](std::uint32_t carried, std::uint32_t shared, std::uint32_t position) {
    carried = std::min(carried <= shared ? carried : endless, needed[position]);
    if (carried != endless && position < corpus_end_) shares[excerpt_at(position).position] = true;
    return carried;
  });
  std::vector<SourcePointer> sources;
  for (const Excerpt* const excerpt : excerpts_) {
    if (shares[excerpt->position])
      sources.insert(sources.end(), excerpt->holders.begin(), excerpt->holders.end());
  }
  return sources;
}

const Excerpt& Comparison::excerpt_at(std::uint32_t position) const {
  assert(position < corpus_end_);
  std::size_t number = excerpt_of_block_[position / positions_in_a_block];
  while (number + 1 < excerpts_.size() && excerpts_[number + 1]->position <= position) ++number;
  return *excerpts_[number];
}

}  // namespace occur::passages
