// Compares the texts with one batch of the corpus, by a suffix array of both with its LCP array.
//
// The texts are first sifted by the batch, as the corpus was by the texts. What is left of both is
// joined, each distinct excerpt once, with a separator that the texts' excerpts lack:
//
//     joined    c a b b a g e | a b b e y | a b b o t |       two of the corpus, one of a text
//     reach                                 3 2 1 0 0         its matching statistics
//
// The suffixes that start with one string are neighbours in the array. So the longest prefix of a
// suffix that the corpus has is what it shares with the nearest suffix of the corpus on either
// side, and the occurrences of a passage are one interval.
#pragma once

#include <cstdint>
#include <vector>

#include "passages/shared/batch.hpp"
#include "passages/shared/texts.hpp"

namespace occur::passages {

/// A passage, at positions of the Texts.
struct Found {
  std::uint32_t row;
  std::uint32_t begin;
  std::uint32_t end;
  std::int64_t count = 0;
  Location first;
};

class Comparison {
 public:
  Comparison(const Texts& texts, std::size_t min_length, Batch batch);

  /// The passages that this batch alone would give, in order.
  [[nodiscard]] std::vector<Found> passages() const;

  /// The holders of the excerpts that share whole units with a text, some more than once.
  [[nodiscard]] std::vector<SourcePointer> sources() const;

 private:
  /// An excerpt of a text, which lies at `position` of the joined text.
  struct Candidate {
    std::uint32_t row;
    std::uint32_t begin;
    std::uint32_t size;
    std::uint32_t position;
  };

  /// The string of `length` bytes at a position of the joined text, whose occurrences are sought.
  struct Question {
    std::uint32_t position;
    std::uint32_t length;
  };

  struct Tally;

  void place_excerpts();
  std::vector<std::string_view> place_candidates();
  void sort_suffixes(const std::vector<std::string_view>& parts);

  void both_ways(std::uint32_t start, const auto& step) const;
  [[nodiscard]] std::vector<std::uint32_t> matching_statistics() const;
  [[nodiscard]] std::vector<Tally> answer(const std::vector<Question>& questions) const;
  [[nodiscard]] const Excerpt& excerpt_at(std::uint32_t position) const;

  const Texts& texts_;
  std::size_t min_length_;
  Batch batch_;
  /// In the order of the corpus, so that a lower position is an earlier occurrence.
  std::vector<Excerpt*> excerpts_;
  std::vector<std::uint32_t> excerpt_of_block_;
  std::uint32_t corpus_end_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<std::uint32_t> suffixes_;
  std::vector<std::uint32_t> shared_;  // the LCP array
};

}  // namespace occur::passages
