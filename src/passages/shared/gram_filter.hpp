// A Bloom filter of the grams of some texts, which sifts out what they cannot share with another.
//
// A gram is a run of g bytes, where g is at most N, the least length of a passage. A passage holds
// at least N - g + 1 grams in a row. So if one gram in N - g + 1 is probed, no passage can slip
// through. Around each probe that passes, the filter finds where the run of known grams ends.
//
//     text      . . . . . . t h e   q u i c k   b r o w . . . .     N = 8, g = 5
//     probes          ^       ^       ^       ^       ^
//     excerpt               [                         ]
#pragma once

#include <array>
#include <cstdint>
#include <occur/searcher.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace occur::passages {

class GramFilter {
 public:
  /// `bytes` is about the total size of the texts that will be added.
  GramFilter(std::size_t min_length, std::size_t bytes);

  void add(std::string_view text);

  /// Gives excerpts of the text, in order. Each substring of `min_length` bytes or more that an
  /// added text has too lies in exactly one excerpt. Neighbouring excerpts overlap by less than a
  /// gram.
  void sift(std::string_view text, std::vector<Range>& excerpts) const;

  [[nodiscard]] std::size_t gram_size() const { return gram_size_; }
  /// False only if no added text has the gram.
  [[nodiscard]] bool may_have(const char* gram) const;

 private:
  struct GramHash {
    std::uint32_t slot;
    std::uint32_t hash;
  };
  /// Many grams are hashed before any is looked up, so that their cache misses overlap.
  using GramHashes = std::array<GramHash, 128>;

  [[nodiscard]] std::uint64_t hash_of(const char* gram) const;
  std::span<const GramHash> prepare(std::string_view text, std::size_t first, std::size_t step,
                                    GramHashes& hashes) const;
  std::size_t follow(std::string_view text, std::size_t probe, std::vector<Range>& excerpts) const;

  std::size_t min_length_;
  std::size_t gram_size_;
  std::size_t step_;
  std::vector<std::uint64_t> words_;
};

}  // namespace occur::passages
