#include "passages/repeated/partitions.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <limits>
#include <numeric>
#include <utility>

#include "passages/common.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

/// So many levels part any windows, unless their hashes collide for every base.
constexpr std::size_t most_levels = 32;

}  // namespace

/// Longer k-mers are repeated less often, but give more spans, each of which carries a window.
Minimizer Setup::minimizer(std::size_t level) const {
  const std::size_t shortest = std::min<std::size_t>(length, 8);
  const std::size_t widest =
      length - std::max(shortest, std::min<std::size_t>(length / 3 / 8 * 8, 128)) + 1;
  return {length, std::max<std::size_t>(widest >> level, 1), hash_base * (2 * level * mixer_c + 1)};
}

Partitions::Partitions(const Setup& setup, std::uint64_t bytes, std::size_t most) {
  constexpr std::size_t fits_the_cache = std::size_t{512} << 10;
  const std::uint64_t wanted = bytes / std::min(setup.budget.piece / 2, fits_the_cache) + 1;
  while (spools.size() < std::min<std::uint64_t>(wanted, most))
    spools.emplace_back(setup.scratch, setup.budget.page);
}

void Partitions::add(const Record& record) {
  detail::take_steps_over(record.bytes.size());
  Spool& spool = spools[slot_of(std::uint64_t{record.span.key} << 32, spools.size())];
  spool.put(record.span);
  spool.append(record.bytes);
}

void PartitionSearch::search(Spool& partition, std::size_t level) {
  const auto bound = [&](std::size_t size) { return level < most_levels ? size : ~std::size_t{0}; };
  std::optional<Partitions> again;
  std::optional<Minimizer> minimizer;
  const auto deal_again = [&](std::string_view text, std::uint64_t position) {
    if (!again) {
      again.emplace(
          setup_, 2 * partition.size(),
          std::max<std::size_t>(8, setup_.budget.most_partitions / setup_.budget.threads / 8));
      minimizer = setup_.minimizer(level + 1);
    }
    for (const Span& span : minimizer->spans_of(text, position)) {
      again->add({span, text.substr(static_cast<std::size_t>(span.position - position),
                                    span.windows + setup_.length - 1)});
    }
  };
  for (std::uint64_t done = 0; done < partition.size();) {
    const std::size_t size = load_piece(partition, done, bound(setup_.budget.piece));
    done += size;
    sort_records();
    for (std::span<const Record> rest = records_; !rest.empty();) {
      // A group is searched in parts if its table would be too large.
      const std::uint32_t key = rest[0].span.key;
      std::size_t count = 0;
      for (std::size_t table = 0; count < rest.size() && rest[count].span.key == key &&
                                  (count < 2 || table < bound(setup_.budget.tables));
           ++count)
        table += rest[count].span.windows * FirstCopies::memory_a_string;
      const std::span<const Record> part = rest.first(count);
      const bool is_whole_group =
          (part.data() == records_.data() || part.data()[-1].span.key != key) &&
          (count == rest.size() || rest[count].span.key != key);
      rest = rest.subspan(count);
      if (is_whole_group && size == partition.size()) {
        group_.search(part, repeated_);
      } else {
        each_undecided(part, deal_again);
      }
    }
    starts_.add(repeated_);
    repeated_.clear();
  }
  partition.clear();
  if (!again) return;
  for (Spool& smaller : again->spools) search(smaller, level + 1);
}

/// Takes as many whole records as fit, and returns their size in the spool.
std::size_t PartitionSearch::load_piece(const Spool& partition, std::uint64_t offset,
                                        std::size_t most) {
  piece_.resize(static_cast<std::size_t>(std::min<std::uint64_t>(partition.size() - offset, most)));
  partition.read(offset, piece_);
  unsorted_.clear();
  std::string_view rest = piece_;
  for (Span span{}; rest.size() >= sizeof span;) {
    std::memcpy(&span, rest.data(), sizeof span);
    const std::size_t size = span.windows + setup_.length - 1;
    if (sizeof span + size > rest.size()) break;
    unsorted_.push_back({span, rest.substr(sizeof span, size)});
    rest.remove_prefix(sizeof span + size);
  }
  assert(unsorted_.size() >= 2 || rest.empty());
  return piece_.size() - rest.size();
}

/// By key and position. A counting sort on some bits of the keys leaves little to do.
void PartitionSearch::sort_records() {
  const std::size_t mask = std::bit_ceil(unsorted_.size()) - 1;
  slots_.assign(mask + 2, 0);
  for (const Record& record : unsorted_) ++slots_[(record.span.key & mask) + 1];
  std::partial_sum(slots_.begin(), slots_.end(), slots_.begin());
  records_.resize(unsorted_.size());
  for (const Record& record : unsorted_) records_[slots_[record.span.key & mask]++] = record;
  const auto order = [](const Record& record) {
    return std::pair(record.span.key, record.span.position);
  };
  for (std::size_t slot = 0, begin = 0; slot <= mask; begin = slots_[slot++]) {
    const auto bucket = std::span(records_).subspan(begin, slots_[slot] - begin);
    if (!std::ranges::is_sorted(bucket, {}, order)) std::ranges::sort(bucket, {}, order);
  }
}

/// Searches a part of a group, and gives each run of its other windows to `on_text`.
void PartitionSearch::each_undecided(std::span<const Record> records, const auto& on_text) {
  const std::size_t earlier = repeated_.size();
  group_.search(records, repeated_);
  std::span repeated = std::span(repeated_).subspan(earlier);
  std::ranges::sort(repeated, {}, &Range::begin);
  for (const Record& record : records) {
    const std::uint64_t position = record.span.position;
    const std::uint64_t end = position + record.span.windows;
    const auto give = [&](std::uint64_t from, std::uint64_t to) {
      if (from == to) return;
      on_text(record.bytes.substr(static_cast<std::size_t>(from - position),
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
