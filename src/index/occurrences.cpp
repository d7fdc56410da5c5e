#include "index/occurrences.hpp"

#include "index/minima.hpp"

namespace occur::index {

ShardOccurrences::ShardOccurrences(const detail::IndexFile& file, std::uint64_t shard,
                                   std::span<const std::string_view> patterns)
    : file_(file), shard_(file.shard(shard)), patterns_(patterns), ranks_(patterns.size()) {
  if (file.contents().has_small_letters) {
    for (const std::string_view pattern : patterns) small_patterns_.push_back(fold_case(pattern));
    small_views_.assign(small_patterns_.begin(), small_patterns_.end());
    patterns_ = small_views_;
  }
  look_up(shard_, patterns_, ranks_);
}

std::uint64_t ShardOccurrences::count(std::size_t number) const {
  if (!may_span(number)) {
    return ranks_[number].last - ranks_[number].first +
           occur::count(around_boundary(number).bytes, patterns_[number]);
  }
  std::uint64_t total = 0;
  each(number, [&](std::uint64_t /*start*/) { ++total; });
  return total;
}

std::optional<std::uint64_t> ShardOccurrences::first(std::size_t number) const {
  if (const Ranks ranks = ranks_[number]; ranks.first < ranks.last && !may_span(number)) {
    const std::uint64_t least = least_of(shard_.suffixes, shard_.minima, ranks.first, ranks.last);
    return shard_.start + std::min<std::uint64_t>(least, shard_.text.size() - 1);
  }
  std::optional<std::uint64_t> least;
  each(number, [&](std::uint64_t start) { least = std::min(least.value_or(start), start); });
  return least;
}

std::optional<std::uint64_t> ShardOccurrences::any(std::size_t number) const {
  std::optional<std::uint64_t> found;
  any_of(number, [&](std::uint64_t start) {
    found = start;
    return true;
  });
  return found;
}

/// The text within a pattern's length, less one, of the shard's end. Its occurrences are exactly
/// those that start in the shard and cross the shard boundary, which the suffix array cannot find.
Window ShardOccurrences::around_boundary(std::size_t number) const {
  const std::size_t reach = patterns_[number].size() - 1;
  const std::size_t end = shard_.start + shard_.text.size();
  const std::size_t before =
      end < file_.searched().size() ? std::min(reach, shard_.text.size()) : 0;
  return {file_.searched().substr(end - before, before + reach), end - before};
}

}  // namespace occur::index
