// The search for shared passages: a filter proposes, and a suffix array decides.
//
//  1. Each document of the corpus is sifted by the grams of the texts (gram_filter.hpp).
//  2. The excerpts that pass gather in a batch, until the batch is about half as large as the
//     texts.
//  3. The batch is compared with the texts (batch_comparison.hpp), in time linear in both. So
//     all batches together take time linear in the corpus.
//  4. Its passages are merged with the earlier ones: one that lies within another goes, and equal
//     ones add their counts. No count is lost, since a passage that grows has not occurred before.
#pragma once

#include <condition_variable>
#include <mutex>
#include <occur/passages.hpp>
#include <span>
#include <vector>

#include "index/files.hpp"
#include "passages/shared/batch_comparison.hpp"
#include "passages/shared/gram_filter.hpp"

namespace occur::detail {

class SharedPassageSearch {
 public:
  static constexpr std::size_t usual_batch = std::size_t{4} << 20;

  /// Tests make `least_batch` tiny. The texts are brought into `form`, with the options' fold.
  SharedPassageSearch(const Rows& texts, SharedOptions options,
                      std::size_t least_batch = usual_batch, IndexForm form = {});

  [[nodiscard]] const SharedOptions& options() const { return options_; }
  [[nodiscard]] const passages::GramFilter& filter() const { return filter_; }

  /// A long excerpt is cut into overlapping ones. Each owns most_owned() starts, and has
  /// longest_passage() more bytes, so that it holds every passage that begins at those starts.
  [[nodiscard]] std::size_t most_owned() const { return batch_size_ / 2 + 1; }
  [[nodiscard]] std::size_t longest_passage() const {
    return std::max(texts_.longest_row(), options_.min_length);
  }

  /// Safe to call from several threads. The thread that finds the batch full compares it.
  void add(const passages::SourcePointer& source, const Window& window, const OffsetMap& map,
           std::span<const passages::Sighting> sightings);

  /// Adds the documents of an index by looking the texts up in it. The index must have the form
  /// that the constructor was given, and must come before any other document. Returns false, and
  /// adds nothing, if scanning the documents would be cheaper.
  bool look_up_in(const IndexFiles& files, std::optional<std::uint64_t> budget = std::nullopt);

  [[nodiscard]] std::optional<Range> seam_in(std::string_view chunk) const;
  std::vector<Passage> take_passages();
  std::vector<passages::SourcePointer> take_sources();

 private:
  void compare_batch(std::unique_lock<std::mutex>& lock);
  void compare_last_batch();
  void merge(std::vector<passages::Found> more);
  void merge(const std::vector<passages::SourcePointer>& more);
  void sort_sources();

  SharedOptions options_;
  passages::Texts texts_;
  passages::GramFilter filter_;
  std::size_t batch_size_;

  std::mutex mutex_;  // for all below
  std::condition_variable has_compared_;
  std::size_t free_comparers_;
  std::size_t unmerged_batches_ = 0;
  passages::ExcerptBatch batch_;
  std::vector<passages::Found> found_;
  std::vector<passages::SourcePointer> sources_;
  std::size_t sorted_sources_ = 0;
};

}  // namespace occur::detail
