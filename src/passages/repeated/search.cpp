#include "passages/repeated/search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "parallel.hpp"
#include "passages/common.hpp"
#include "platform/pages.hpp"
#include "unicode/words.hpp"

namespace occur::detail {
namespace {

using passages::Span;
using passages::SpoolReader;

/// Two Bloom filters, which share each word: the keys that were seen, and those seen again.
class TwiceFilter {
 public:
  TwiceFilter(std::uint64_t keys, std::size_t memory) {
    const std::size_t most = std::min(memory / sizeof(std::uint64_t), std::size_t{1} << 31);
    const std::size_t size = keys / 3 < most ? static_cast<std::size_t>(keys / 3) + 1 : most;
    resize_table(words_, size);
  }

  /// Returns whether the key may have been seen before.
  bool add(const Span& span) {
    std::uint64_t& word = words_[slot_for(span)];
    const std::uint64_t bits = bits_for(span);
    const bool is_again = (bits & ~word) == 0;
    word |= bits | (is_again ? bits << 32 : 0);
    return is_again;
  }

  [[nodiscard]] bool may_be_twice(const Span& span) const {
    return (bits_for(span) << 32 & ~words_[slot_for(span)]) == 0;
  }

 private:
  [[nodiscard]] std::size_t slot_for(const Span& span) const {
    return slot_of(std::uint64_t{span.key} << 32, words_.size());
  }
  static std::uint64_t bits_for(const Span& span) {
    const std::uint64_t hash = span.key * mixer_c;
    return 1U << (hash >> 59) | 1U << (hash >> 54 & 31) | 1U << (hash >> 49 & 31);
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace

RepeatedPassageSearch::RepeatedPassageSearch(const RepeatedOptions& options,
                                             std::uint64_t hash_base)
    : budget_(options),
      scratch_(budget_.full_pages, options.scratch),
      setup_{options.min_length, hash_base, budget_, scratch_},
      whole_words_(options.whole_words),
      // The hashes of a slice should stay in the cache.
      tail_(std::max(budget_.block / 2, 4 * options.min_length)) {}

/// Runs one public call. If `work` throws, the spools may be half written, so the phase stays
/// `broken`.
void RepeatedPassageSearch::in_phase(bool is_right, Phase next, const auto& work) {
  if (phase_ == Phase::broken) throw std::logic_error("an earlier call has failed");
  if (!is_right) throw std::logic_error("the order is begin_document, append, finish, next");
  const Phase phase = std::exchange(phase_, Phase::broken);
  work(phase);
  phase_ = next;
}

void RepeatedPassageSearch::begin_document(std::string_view name) {
  in_phase(phase_ != Phase::finished, Phase::reading, [&](Phase phase) {
    if (phase == Phase::reading) end_document();
    name_ = name;
  });
}

void RepeatedPassageSearch::append(std::string_view chunk) {
  in_phase(phase_ == Phase::reading, Phase::reading, [&](Phase /*phase*/) {
    text_.append(chunk);
    part_into_spans(chunk, Ending::more);
  });
}

void RepeatedPassageSearch::part_into_spans(std::string_view chunk, Ending ending) {
  tail_.feed(chunk, ending, [&](const Window& window) {
    const bool is_last = window.ending == Ending::last;
    // Up to two windows are hashed twice, so there must be more new bytes to pay for that.
    if (!is_last && window.bytes.size() < 6 * setup_.length) return window.offset;
    const std::vector<Span>& spans = minimizer_.spans_of(window.bytes, window.offset);
    // The last span may continue in the next chunk, so it waits. If it were cut in two, its
    // minimizer would seem to occur twice.
    const std::size_t complete = spans.size() - (is_last ? 0 : 1);
    spans_.append({reinterpret_cast<const char*>(spans.data()), complete * sizeof(Span)});
    return is_last ? window.end() : spans.back().position;
  });
}

void RepeatedPassageSearch::end_document() {
  part_into_spans({}, Ending::last);
  document_.bytes.end = text_.size();
  document_.name_size = name_.size();
  if (document_.bytes.end - document_.bytes.begin >= setup_.length) {
    documents_.put(document_);
    documents_.append(name_);
  }
  document_ = {document_.number + 1, {text_.size(), 0}};
}

passages::Partitions RepeatedPassageSearch::deal(const auto& on_dealt) {
  TwiceFilter filter(spans_.size() / sizeof(Span), budget_.work);
  // The spans that repeat a key; the first spans of those keys take about as much again.
  std::uint64_t later_bytes = 0;
  SpoolReader(spans_, budget_.block).each<Span>([&](const Span& span) {
    later_bytes +=
        filter.add(span) || span.is_periodic != 0 ? sizeof span + span.bytes(setup_.length) : 0;
  });
  passages::Partitions partitions(setup_, 2 * later_bytes, 0);
  SpoolReader(spans_, budget_.block).each<Span>([&](const Span& span) {
    if (filter.may_be_twice(span) || span.is_periodic != 0)
      partitions.add({span, text_reader_.at(span.position, span.bytes(setup_.length))});
    on_dealt(span.position);
  });
  spans_.clear();
  return partitions;
}

void RepeatedPassageSearch::finish(const std::function<void(std::uint64_t)>& on_progress) {
  in_phase(phase_ != Phase::finished, Phase::finished, [&](Phase phase) {
    if (phase == Phase::reading) end_document();
    // Dealing and searching each count as half of the work.
    const std::uint64_t size = text_.size();
    std::uint64_t reported = 0;
    const auto report = [&](std::uint64_t done) {
      constexpr std::uint64_t step = std::uint64_t{1} << 18;
      if (on_progress && (done >= reported + step || (done == size && reported < size)))
        on_progress(done - std::exchange(reported, done));
    };
    passages::Partitions partitions = deal([&](std::uint64_t position) { report(position / 2); });

    passages::RepeatedStarts& starts = starts_.emplace(size, budget_, scratch_);
    std::vector searches(budget_.threads, passages::PartitionSearch(setup_, starts));
    const std::size_t count = partitions.spools.size();
    in_parallel(count, budget_.threads, [&](std::uint64_t number, std::size_t thread) {
      searches[thread].search(partitions.spools[static_cast<std::size_t>(number)]);
      if (thread == 0) report(size / 2 + size / 2 / count * number);
    });
    searches.clear();
    report(size);
    document_ = {};
    next_starts_ = starts.next();
  });
}

/// Joins the windows of one document that overlap or touch.
Range RepeatedPassageSearch::next_run() {
  Range run{next_starts_.value().begin, 0};
  while (run.begin >= document_.bytes.end) {
    document_ = document_reader_.get<SpooledDocument>(next_document_);
    next_document_ += sizeof document_ + document_.name_size;
  }
  do {
    // Windows of one byte may run on from a document into the next.
    Range& starts = next_starts_.value();
    starts.begin = std::min(starts.end, document_.bytes.end);
    run.end = starts.begin + setup_.length - 1;
    if (starts.begin == starts.end) next_starts_ = starts_.value().next();
  } while (next_starts_ && next_starts_->begin <= run.end &&
           next_starts_->begin < document_.bytes.end);
  return run;
}

/// Whether a range may begin or end at a position of the current document.
bool RepeatedPassageSearch::is_edge(std::uint64_t position) {
  const auto [first, last] = document_.bytes;
  if (position == first || position == last) return true;
  const auto at =
      static_cast<std::size_t>(std::min<std::uint64_t>(position - first, utf8::longest_character));
  const auto after =
      static_cast<std::size_t>(std::min<std::uint64_t>(last - position, utf8::longest_character));
  const std::string_view text = text_reader_.at(position - at, at + after);
  return passages::character_at(text, at).begin == at &&
         (!whole_words_ || unicode::may_start_word(text, at) || unicode::may_end_word(text, at));
}

std::optional<RepeatedRange> RepeatedPassageSearch::next() {
  std::optional<RepeatedRange> found;
  in_phase(phase_ == Phase::finished, Phase::finished, [&](Phase /*phase*/) {
    while (next_starts_ && !found) {
      auto [begin, end] = next_run();
      while (begin < end && !is_edge(begin)) ++begin;
      while (begin < end && !is_edge(end)) --end;
      if (begin == end) continue;
      const auto name_size = static_cast<std::size_t>(document_.name_size);
      found = {document_.number, document_reader_.at(next_document_ - name_size, name_size),
               begin - document_.bytes.begin, end - document_.bytes.begin};
    }
  });
  return found;
}

}  // namespace occur::detail
