#include "passages/repeated/partitions.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <utility>

#include "counting_sort.hpp"
#include "hashing.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

/// This many levels separate any two different windows, unless their hashes collide for every base.
constexpr std::size_t most_levels = 32;

std::span<const SpanWithBytes> first_group_of(std::span<const SpanWithBytes> items) {
  const auto is_other = [&](const SpanWithBytes& item) {
    return item.span.key != items[0].span.key;
  };
  return {items.begin(), std::ranges::find_if(items, is_other)};
}

/// How many of the first items have about `most_windows` windows together. It takes at least two,
/// if there are two.
std::size_t fitting(std::span<const SpanWithBytes> items, std::size_t most_windows) {
  std::size_t count = 0;
  for (std::size_t windows = 0; count < items.size() && (count < 2 || windows < most_windows);)
    windows += items[count++].span.windows;
  return count;
}

}  // namespace

/// Each level takes longer k-mers and another hash. Longer k-mers repeat less often by chance, but
/// give more spans, and each span carries a whole window's bytes.
Minimizer Setup::minimizer(std::size_t level) const {
  const std::size_t widest =
      length - std::min(length, std::max<std::size_t>(length / 3 / 8, 1) * 8) + 1;
  return {length, std::max<std::size_t>(widest >> level, 1), hash_base * (2 * level * mixer_c + 1)};
}

Partitions::Partitions(const Setup& setup, std::uint64_t bytes, std::size_t depth) : depth_(depth) {
  const Budget& budget = setup.budget;
  // Deeper deals get fewer partitions, since each thread may deal again, and more than once, while
  // the first partitions still hold their pages.
  const std::size_t most =
      depth == 0 ? budget.most_partitions
                 : std::max<std::size_t>(8, budget.most_partitions / budget.threads / 8);
  constexpr std::size_t fits_the_cache = std::size_t{512} << 10;
  const std::uint64_t wanted = bytes / std::min(budget.piece / 2, fits_the_cache) + 1;
  while (spools.size() < std::min<std::uint64_t>(wanted, most))
    spools.emplace_back(setup.scratch, budget.page);
}

void Partitions::add(const SpanWithBytes& item) {
  detail::take_steps_over(item.bytes.size());
  Spool& spool =
      spools[slot_of(mixed((item.span.key + depth_ * mixer_b) * mixer_c), spools.size())];
  spool.put(item.span);
  spool.append(item.bytes);
}

void PartitionSearch::search(Spool& partition, Descent descent) {
  const std::uint64_t size = partition.size();
  std::optional<Partitions> smaller;
  // A large partition is dealt again, unless the last deal failed to halve it. Then most of its
  // spans have one key, and dealing by key cannot help.
  if (size > setup_.budget.piece && size < descent.outer_size / 2) {
    smaller.emplace(setup_, size, descent.depth + 1);
    for (std::uint64_t done = 0; done < size;) {
      done += load_piece(partition, done, setup_.budget.piece);
      for (const SpanWithBytes& item : unsorted_) smaller->add(item);
    }
  } else {
    smaller = search_pieces(partition, descent);
    ++descent.level;
  }
  partition.clear();
  if (!smaller) return;
  for (Spool& spool : smaller->spools) search(spool, {descent.depth + 1, descent.level, size});
}

/// Searches a partition piece by piece. Returns the windows that it could not decide, if any, dealt
/// by the next level's minimizers.
std::optional<Partitions> PartitionSearch::search_pieces(const Spool& partition, Descent descent) {
  const bool is_last_level = descent.level == most_levels;
  const std::size_t most_bytes = is_last_level ? ~std::size_t{0} : setup_.budget.piece;
  const std::size_t most_windows =
      is_last_level ? ~std::size_t{0} : setup_.budget.tables / FirstCopies::memory_a_string;
  std::optional<Partitions> undecided;
  std::optional<Minimizer> minimizer;
  const auto deal_again = [&](std::string_view text, std::uint64_t position) {
    if (!undecided) {
      undecided.emplace(setup_, 2 * partition.size(), descent.depth + 1);
      minimizer = setup_.minimizer(descent.level + 1);
    }
    for (const Span& span : minimizer->spans_of(text, position)) {
      undecided->add({span, text.substr(static_cast<std::size_t>(span.position - position),
                                        span.bytes(setup_.length))});
    }
  };
  for (std::uint64_t done = 0; done < partition.size();) {
    const std::size_t size = load_piece(partition, done, most_bytes);
    done += size;
    sort_items();
    for (std::span<const SpanWithBytes> rest = sorted_; !rest.empty();) {
      std::span<const SpanWithBytes> group = first_group_of(rest);
      rest = rest.subspan(group.size());
      if (size == partition.size() && fitting(group, most_windows) == group.size()) {
        group_.search(group, repeated_);
        continue;
      }
      for (std::size_t count = 0; !group.empty(); group = group.subspan(count)) {
        count = fitting(group, most_windows);
        each_undecided(group.first(count), deal_again);
      }
    }
    starts_.add(repeated_);
    repeated_.clear();
  }
  return undecided;
}

/// Loads as many whole spans as fit in `most` bytes into unsorted_, and returns their size in the
/// spool.
std::size_t PartitionSearch::load_piece(const Spool& partition, std::uint64_t offset,
                                        std::size_t most) {
  piece_.resize(static_cast<std::size_t>(std::min<std::uint64_t>(partition.size() - offset, most)));
  partition.read(offset, piece_);
  unsorted_.clear();
  std::string_view rest = piece_;
  for (Span span{}; rest.size() >= sizeof span;) {
    std::memcpy(&span, rest.data(), sizeof span);
    const std::size_t size = span.bytes(setup_.length);
    if (sizeof span + size > rest.size()) break;
    unsorted_.push_back({span, rest.substr(sizeof span, size)});
    rest.remove_prefix(sizeof span + size);
  }
  assert(unsorted_.size() >= 2 || rest.empty());
  return piece_.size() - rest.size();
}

/// Fills sorted_ so that spans of one key are adjacent and ordered by position. A counting sort on
/// the low bits of the keys leaves little for std::sort to do.
void PartitionSearch::sort_items() {
  const std::size_t mask = std::bit_ceil(unsorted_.size()) - 1;
  slots_.assign(mask + 1, 0);
  sorted_.resize(unsorted_.size());
  counting_sort(unsorted_, sorted_.data(), slots_,
                [=](const SpanWithBytes& item) { return item.span.key & mask; });
  const auto order = [](const SpanWithBytes& item) {
    return std::pair(item.span.key, item.span.position);
  };
  for (std::size_t slot = 0, begin = 0; slot <= mask; begin = slots_[slot++]) {
    const auto bucket = std::span(sorted_).subspan(begin, slots_[slot] - begin);
    if (!std::ranges::is_sorted(bucket, {}, order)) std::ranges::sort(bucket, {}, order);
  }
}

/// Searches a part of a group. Each run of windows that it does not find repeated goes to
/// `on_text`, since another part may hold an earlier copy.
void PartitionSearch::each_undecided(std::span<const SpanWithBytes> items, const auto& on_text) {
  const std::size_t earlier = repeated_.size();
  group_.search(items, repeated_);
  std::span repeated = std::span(repeated_).subspan(earlier);
  std::ranges::sort(repeated, {}, &Range::begin);
  for (const SpanWithBytes& item : items) {
    const std::uint64_t position = item.span.position;
    const std::uint64_t end = position + item.span.windows;
    const auto give = [&](std::uint64_t from, std::uint64_t to) {
      if (from == to) return;
      on_text(item.bytes.substr(static_cast<std::size_t>(from - position),
                                static_cast<std::size_t>(to - from) + setup_.length - 1),
              from);
    };
    std::uint64_t from = position;
    for (; !repeated.empty() && repeated[0].begin < end; repeated = repeated.subspan(1))
      give(std::exchange(from, repeated[0].end), repeated[0].begin);
    give(from, end);
  }
}

}  // namespace occur::passages
