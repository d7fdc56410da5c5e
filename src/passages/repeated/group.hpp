// Finds the repeated windows among spans that have one key. Hashes propose, and bytes decide.
#pragma once

#include <cstdint>
#include <occur/searcher.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "passages/first_copies.hpp"
#include "passages/repeated/minimizers.hpp"

namespace occur::passages {

/// A span, with the bytes that its windows cover.
struct SpanWithBytes {
  Span span;
  std::string_view bytes;
};

class GroupSearch {
 public:
  GroupSearch(std::size_t length, std::uint64_t base) : length_(length), hasher_(length, base) {}

  /// Appends, in no order, the starts of the windows that equal an earlier window among `items`.
  /// The items must be in the order of their positions.
  void search(std::span<const SpanWithBytes> items, std::vector<Range>& repeated);

 private:
  void search_windows(std::size_t item, std::vector<Range>& repeated);
  [[nodiscard]] std::string_view text_from(std::uint32_t window) const;

  std::size_t length_;
  WindowHasher hasher_;
  std::vector<const SpanWithBytes*> distinct_;
  /// The number of each distinct item's first window. Windows are numbered from 1, across items.
  std::vector<std::uint32_t> first_windows_;
  FirstCopies table_;
  std::vector<std::uint64_t> hashes_;
};

}  // namespace occur::passages
