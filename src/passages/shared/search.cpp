#include "passages/shared/search.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "passages/shared/index_comparison.hpp"
#include "steps.hpp"

namespace occur::detail {

using passages::ExcerptBatch;
using passages::Found;
using passages::SourcePointer;

SharedPassageSearch::SharedPassageSearch(const Rows& texts, SharedOptions options,
                                         std::size_t least_batch, IndexForm form)
    : options_(options),
      texts_(texts, {options.fold, form.is_nfc, form.is_fasta}),
      filter_(options.min_length, texts_.bytes().size()),
      batch_size_(std::max(least_batch, texts_.bytes().size() / 2)),
      // A comparison takes many times the memory of its batch, so only small ones run at once.
      free_comparers_(std::clamp<std::size_t>((std::size_t{32} << 20) / batch_size_, 1, 16)),
      batch_(batch_size_, options.lists_sources) {
  for (std::size_t row = 0; row < texts_.rows(); ++row) filter_.add(texts_.row(row));
}

void SharedPassageSearch::add(const SourcePointer& source, const Window& window,
                              const OffsetMap& map, std::span<const passages::Sighting> sightings) {
  std::unique_lock lock(mutex_);
  for (const passages::Sighting& sighting : sightings) {
    while (batch_.is_full()) free_comparers_ > 0 ? compare_batch(lock) : has_compared_.wait(lock);
    batch_.add(source, window, map, sighting);
  }
}

bool SharedPassageSearch::look_up_in(const IndexFiles& files, std::optional<std::uint64_t> budget) {
  using passages::IndexComparison;
  try {
    IndexComparison comparison(texts_, options_.min_length, files,
                               budget.value_or(IndexComparison::usual_budget(texts_, files)));
    options_.lists_sources ? merge(comparison.sources()) : merge(comparison.passages());
    return true;
  } catch (const IndexComparison::ScanIsCheaper&) {
    return false;
  }
}

/// Compares the current batch, and merges the result. The lock is released during the comparison.
void SharedPassageSearch::compare_batch(std::unique_lock<std::mutex>& lock) {
  if (batch_.is_empty()) return;
  ExcerptBatch batch = std::exchange(batch_, ExcerptBatch(batch_size_, options_.lists_sources));
  std::vector<Found> found;
  std::vector<SourcePointer> sources;
  std::exception_ptr failure;
  ++unmerged_batches_;
  --free_comparers_;
  lock.unlock();
  try {
    const passages::BatchComparison comparison(texts_, options_.min_length, std::move(batch));
    if (options_.lists_sources) {
      sources = comparison.sources();
    } else {
      found = comparison.passages();
    }
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  ++free_comparers_;
  has_compared_.notify_all();
  if (failure) std::rethrow_exception(failure);
  merge(std::move(found));
  merge(sources);
  --unmerged_batches_;
}

void SharedPassageSearch::compare_last_batch() {
  std::unique_lock lock(mutex_);
  if (unmerged_batches_ > 0) throw std::logic_error("an earlier call has failed, or has not ended");
  compare_batch(lock);
}

void SharedPassageSearch::merge(std::vector<Found> more) {
  if (found_.empty()) return found_.swap(more);
  take_steps(found_.size() + more.size());
  std::vector<Found> all;
  all.reserve(found_.size() + more.size());
  std::merge(std::move_iterator(found_.begin()), std::move_iterator(found_.end()),
             std::move_iterator(more.begin()), std::move_iterator(more.end()),
             std::back_inserter(all), [](const Found& a, const Found& b) {
               return std::tie(a.begin, b.end) < std::tie(b.begin, a.end);
             });
  found_.clear();
  for (Found& passage : all) {
    if (found_.empty() || passage.end > found_.back().end) {
      found_.push_back(std::move(passage));
    } else if (Found& last = found_.back();
               passage.begin == last.begin && passage.end == last.end) {
      last.count += passage.count;
      last.first = std::min(last.first, passage.first);
    }
  }
}

void SharedPassageSearch::merge(const std::vector<SourcePointer>& more) {
  sources_.insert(sources_.end(), more.begin(), more.end());
  if (sources_.size() > 2 * sorted_sources_) sort_sources();
}

void SharedPassageSearch::sort_sources() {
  const auto order = [](const SourcePointer& source) {
    return std::pair(source->number, source->part);
  };
  std::ranges::sort(sources_, {}, order);
  sources_.erase(std::ranges::unique(sources_, {}, order).begin(), sources_.end());
  sorted_sources_ = sources_.size();
}

/// A seam starts with a gram that no text has. So no occurrence of a passage holds the whole seam,
/// and one of the two Readers sees that occurrence whole. A seam is no longer than min_length, so
/// no occurrence lies inside it, where both Readers would count it.
std::optional<Range> SharedPassageSearch::seam_in(std::string_view chunk) const {
  constexpr std::size_t most_tries = 64;
  constexpr std::size_t margin = utf8::longest_character;
  const std::size_t gram = filter_.gram_size();
  const std::size_t longest = 4 * gram;  // allows for bytes that fold to fewer
  for (std::size_t at = margin; at + longest + margin <= chunk.size();
       at += chunk.size() / most_tries + 1) {
    if (options_.fold == Fold::none) {
      if (!filter_.may_have(&chunk[at])) return Range{at, at + gram};
      continue;
    }
    const fold::Alphabet& alphabet = fold::Alphabet::of({.fold = options_.fold});
    const auto next_cluster = [&](std::size_t from) {
      while (from < at + longest && !fold::starts_cluster(alphabet, chunk, from)) ++from;
      return from;
    };
    const std::size_t begin = next_cluster(at);
    for (std::size_t end = next_cluster(begin + gram); end < at + longest;
         end = next_cluster(end + 1)) {
      const std::string key = folded(chunk.substr(begin, end - begin), {.fold = options_.fold});
      if (key.size() < gram) continue;
      if (key.size() > options_.min_length || filter_.may_have(key.data())) break;
      return Range{begin, end};
    }
  }
  return std::nullopt;
}

std::vector<Passage> SharedPassageSearch::take_passages() {
  if (options_.lists_sources) throw std::logic_error("only the sources were sought");
  compare_last_batch();
  std::vector<Passage> passages;
  passages.reserve(found_.size());
  for (Found& found : std::exchange(found_, {})) {
    const auto [start, end] = texts_.original_of(found.row, {found.begin, found.end});
    passages.push_back({found.row, start, end, static_cast<std::uint64_t>(found.count),
                        std::move(found.first.source), found.first.offset});
  }
  return passages;
}

std::vector<SourcePointer> SharedPassageSearch::take_sources() {
  if (!options_.lists_sources) throw std::logic_error("sources need the option lists_sources");
  compare_last_batch();
  sort_sources();
  sorted_sources_ = 0;
  return std::exchange(sources_, {});
}

}  // namespace occur::detail
