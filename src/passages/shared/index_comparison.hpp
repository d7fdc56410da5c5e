// Compares the texts with an index, without reading its corpus.
//
//  1. Walks find the maximal matches, byte for byte (walk.hpp).
//  2. Each match shrinks to whole units (see texts.hpp), and is then a passage, unless it lies in
//     another.
//  3. One more lookup gives its count and its first occurrence.
//
// A lookup costs the length of what is sought, in each shard. So many long matches that overlap, as
// in a run of one byte, would take quadratic time. The work is counted, and the comparison gives up
// once a scan of the corpus would have been cheaper.
#pragma once

#include <set>
#include <vector>

#include "index/files.hpp"
#include "passages/shared/batch_comparison.hpp"

namespace occur::passages {

class IndexComparison {
 public:
  /// The constructor, passages() and sources() throw this once the budget is spent.
  struct ScanIsCheaper {};

  /// It borrows the texts and the files. `budget` bounds the work.
  IndexComparison(const Texts& texts, std::size_t min_length, const detail::IndexFiles& files,
                  std::uint64_t budget);
  static std::uint64_t usual_budget(const Texts& texts, const detail::IndexFiles& files);

  // passages() and sources() answer as those of BatchComparison do. Each Source has the number and
  // name of its document.

  [[nodiscard]] std::vector<Found> passages();
  [[nodiscard]] std::vector<SourcePointer> sources();

 private:
  /// The shortest run of whole units, from some start, that has at least `min_length` bytes.
  struct UnitWindow {
    std::string_view bytes;
    /// The unit just before the window, if the previous window starts with that unit.
    std::string_view unit_before;
  };

  [[nodiscard]] std::vector<Found> maximal_matches();
  void keep_passages(std::vector<Found> matches);
  void count(std::span<Found> passages);
  void add_holders(std::span<const UnitWindow> windows, std::set<std::size_t>& documents);

  /// Calls `on_question(part, occurrences, number)` for each shard and each question.
  void ask(std::span<const std::string_view> questions, const auto& on_question);
  void spend(std::uint64_t cost);
  [[nodiscard]] SourcePointer source_of(std::size_t document) const;

  const Texts& texts_;
  std::size_t min_length_;
  const detail::IndexFiles& files_;
  std::uint64_t budget_;
  std::vector<Found> found_;
};

}  // namespace occur::passages
