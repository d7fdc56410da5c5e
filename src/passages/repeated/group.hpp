// Finds the repeated windows among spans that have one key. Hashes propose, and bytes decide.
#pragma once

#include <cstdint>
#include <occur/searcher.hpp>
#include <span>
#include <string_view>
#include <vector>

#include "passages/repeated/minimizers.hpp"

namespace occur::passages {

/// A span with its bytes.
struct Record {
  Span span;
  std::string_view bytes;
};

class GroupSearch {
 public:
  static constexpr std::size_t memory_a_window = 12;

  GroupSearch(std::size_t length, std::uint64_t base) : length_(length), hasher_(length, base) {}

  /// The records are in the order of their positions. Appends the starts of the windows that equal
  /// an earlier one of them, in no order.
  void search(std::span<const Record> records, std::vector<Range>& repeated);

 private:
  /// The first copy of a window. Windows are numbered from 1, across the distinct records.
  struct Entry {
    std::uint32_t tag = 0;
    std::uint32_t window = 0;
  };

  void search_windows(std::size_t record, std::vector<Range>& repeated);
  [[nodiscard]] std::string_view text_from(std::uint32_t window) const;

  std::size_t length_;
  WindowHasher hasher_;
  std::vector<const Record*> distinct_;
  std::vector<std::uint32_t> first_windows_;
  std::vector<Entry> table_;
  std::vector<std::uint64_t> hashes_;
};

}  // namespace occur::passages
