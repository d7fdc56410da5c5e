#pragma once

#include <numeric>

namespace occur {

/// A stable counting sort: copies `items` to `sorted`, in the order of their buckets. `ends` must
/// hold a zero for each bucket, and afterwards holds the index in `sorted` at which each one ends.
void counting_sort(const auto& items, auto* sorted, auto& ends, const auto& bucket_of) {
  for (const auto& item : items) ++ends[bucket_of(item)];
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
  for (const auto& item : items) sorted[ends[bucket_of(item)]++] = item;
}

}  // namespace occur
