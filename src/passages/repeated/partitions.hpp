// Spans with their bytes, dealt by their keys into partitions that can be searched apart.
//
// A partition that is too large is dealt again. That does not help if one minimizer stands on every
// line of a log. Such a partition is searched piece by piece, and the windows that are not yet
// known to be repeated get other minimizers, of longer k-mers. This ends, because each piece keeps
// only the first of its equal windows, and different windows get different keys at the latest when
// a k-mer is the whole window.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "passages/repeated/budget.hpp"
#include "passages/repeated/group.hpp"
#include "passages/repeated/starts.hpp"

namespace occur::passages {

/// What all parts of one search agree on.
struct Setup {
  /// The minimizer for a level. The first deal uses level 0.
  [[nodiscard]] Minimizer minimizer(std::size_t level) const;

  std::size_t length;
  std::uint64_t hash_base;
  Budget budget;
  Scratch& scratch;
};

class Partitions {
 public:
  /// Makes enough partitions for about `bytes` bytes of spans, which have been dealt `depth` times
  /// before.
  Partitions(const Setup& setup, std::uint64_t bytes, std::size_t depth);

  void add(const SpanWithBytes& item);

  std::deque<Spool> spools;

 private:
  std::size_t depth_;
};

/// One thread's search of partitions.
class PartitionSearch {
 public:
  PartitionSearch(const Setup& setup, RepeatedStarts& starts)
      : setup_(setup), starts_(starts), group_(setup.length, setup.hash_base) {}

  /// Adds the partition's repeated windows to the RepeatedStarts, and empties the partition.
  void search(Spool& partition) { search(partition, {0, 0, ~std::uint64_t{0}}); }

 private:
  /// How often a partition's spans have been dealt, the level of their minimizers, and the size of
  /// the partition that they came from.
  struct Descent {
    std::size_t depth;
    std::size_t level;
    std::uint64_t outer_size;
  };

  void search(Spool& partition, Descent descent);
  std::optional<Partitions> search_pieces(const Spool& partition, Descent descent);
  std::size_t load_piece(const Spool& partition, std::uint64_t offset, std::size_t most);
  void sort_items();
  void each_undecided(std::span<const SpanWithBytes> items, const auto& on_text);

  const Setup& setup_;
  RepeatedStarts& starts_;
  GroupSearch group_;
  std::string piece_;
  std::vector<SpanWithBytes> sorted_;
  std::vector<SpanWithBytes> unsorted_;
  std::vector<std::uint32_t> slots_;
  std::vector<Range> repeated_;
};

}  // namespace occur::passages
