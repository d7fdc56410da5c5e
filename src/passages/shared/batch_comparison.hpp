// Compares the texts with one batch of the corpus, by a suffix array of both with its LCP array.
//
// The texts are first sifted by the batch, as the corpus was by the texts. What is left of both is
// joined, each distinct excerpt once, and spelled in segments (segments.hpp).
//
//     joined    3 1 2 5 | 1 2 4 | 1 2 5 6 |       two excerpts of the corpus, one of a text
//     reach                       3 2 1 0         its matching statistics
//
// The suffixes that start with one string are neighbours in the array. So the longest prefix of a
// suffix that the corpus has is what it shares with the nearest suffix of the corpus on either
// side, and the occurrences of a passage are one interval.
#pragma once

#include <cstdint>
#include <vector>

#include "passages/shared/batch.hpp"
#include "passages/shared/segments.hpp"
#include "passages/shared/texts.hpp"

namespace occur::passages {

/// A passage that was found. `begin` and `end` are positions in Texts::bytes().
struct Found {
  std::uint32_t row;
  std::uint32_t begin;
  std::uint32_t end;
  std::int64_t count = 0;
  Location first;
};

class BatchComparison {
 public:
  BatchComparison(const Texts& texts, std::size_t min_length, ExcerptBatch batch);

  /// The passages that this batch alone would give, in order.
  [[nodiscard]] std::vector<Found> passages() const;

  /// The documents whose excerpts share a passage with a text. Some may be listed more than once.
  [[nodiscard]] std::vector<SourcePointer> sources() const;

 private:
  /// An excerpt of a text, which lies at `position` of the joined text.
  struct Candidate {
    std::uint32_t row;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t position;
  };

  /// Asks for the occurrences of the `length` segments from `segment` on.
  struct Question {
    std::uint32_t segment;
    std::uint32_t length;
  };

  struct Tally;

  std::vector<JoinedPart> place_excerpts();
  void place_candidates(std::vector<JoinedPart>& parts);
  void sort_suffixes(std::span<const JoinedPart> parts);
  [[nodiscard]] std::uint32_t positions_in(std::string_view text) const;

  void each_start(const auto& on_start) const;
  [[nodiscard]] std::uint32_t segments_up_to(const Candidate& candidate, std::uint32_t segment,
                                             std::uint32_t end) const;
  void both_ways(std::uint32_t start, const auto& step) const;
  [[nodiscard]] std::vector<std::uint32_t> matching_statistics() const;
  [[nodiscard]] std::vector<Tally> answer(const std::vector<Question>& questions) const;

  const Texts& texts_;
  std::uint32_t min_length_;
  std::uint32_t gram_size_;
  ExcerptBatch batch_;
  /// The excerpts in the order of the corpus, so that a lower position is an earlier occurrence.
  std::vector<Excerpt*> excerpts_;
  std::vector<Candidate> candidates_;

  std::vector<std::uint32_t> starts_;  // the position of each segment
  /// For each segment of the corpus, the number of its excerpt. These segments come first.
  std::vector<std::uint32_t> owners_;
  std::vector<std::uint32_t> suffixes_;
  std::vector<std::uint32_t> shared_;  // the LCP array
};

}  // namespace occur::passages
