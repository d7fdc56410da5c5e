// The occurrences of a batch of patterns that start in one shard, and lie within one document.
// Offsets are those of the file's searched text.
#pragma once

#include <occur/find.hpp>
#include <optional>
#include <span>
#include <vector>

#include "index/lookup.hpp"

namespace occur::index {

class ShardOccurrences {
 public:
  /// It borrows the file and the patterns.
  ShardOccurrences(const detail::IndexFile& file, std::uint64_t shard,
                   std::span<const std::string_view> patterns);

  // The functions below take the number of a pattern in the batch.

  [[nodiscard]] std::uint64_t count(std::size_t number) const;
  [[nodiscard]] std::optional<std::uint64_t> first(std::size_t number) const;
  [[nodiscard]] std::optional<std::uint64_t> any(std::size_t number) const;
  /// How many occurrences count(), first() and any() may have to test one by one, because they
  /// might cross the end of a document.
  [[nodiscard]] std::uint64_t doubtful(std::size_t number) const {
    return may_span(number) ? ranks_[number].last - ranks_[number].first : 0;
  }

  /// Calls `on_start` with the start of each occurrence, in no particular order.
  void each(std::size_t number, const auto& on_start) const {
    any_of(number, [&](std::uint64_t start) {
      on_start(start);
      return false;
    });
  }

 private:
  /// Stops at the first start for which `suffices` is true.
  bool any_of(std::size_t number, const auto& suffices) const {
    const bool needs_test = may_span(number);
    const auto takes = [&](std::uint64_t start) {
      return (!needs_test ||
              start + patterns_[number].size() <= file_.searched_document_at(start).range.end) &&
             suffices(start);
    };
    for (std::size_t rank = ranks_[number].first; rank < ranks_[number].last; ++rank) {
      if (takes(shard_.start + shard_.suffix(rank))) return true;
    }
    const Window around = around_boundary(number);
    return !around.bytes.empty() &&
           std::ranges::any_of(occur::find_all(around.bytes, patterns_[number]),
                               [&](std::size_t start) { return takes(around.offset + start); });
  }

  /// Whether the pattern could match across the end of a document.
  [[nodiscard]] bool may_span(std::size_t number) const {
    return patterns_[number].find(separator) != std::string_view::npos;
  }
  [[nodiscard]] Window around_boundary(std::size_t number) const;

  const detail::IndexFile& file_;
  Shard shard_;
  std::span<const std::string_view> patterns_;
  std::vector<Ranks> ranks_;
  // The patterns in small letters, if the file stores its sequences that way.
  std::vector<std::string> small_patterns_;
  std::vector<std::string_view> small_views_;
};

}  // namespace occur::index
