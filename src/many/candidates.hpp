// Runs a prefilter's filters over a stretch, and keeps what they propose.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "many/checker.hpp"
#include "many/propose.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {

/// The candidates among the first starts of a text. `hashes` says whether the prefilter has a
/// hashing filter.
template <bool hashes>
class Candidates {
 public:
  [[gnu::always_inline]] Candidates(const Prefilter& prefilter, const Teddy::ProbePlan& probes,
                                    std::string_view text, std::size_t starts)
      : prefilter_(prefilter), text_(text), words_((starts + 63) / 64) {
    assert(starts > 0 && starts <= std::min(text.size(), ManyKeyKernels::stretch));
    const std::size_t readable = text.size() - std::min(text.size(), filter_reach);
    const std::size_t in_place = std::min(words_, readable / 64);  // words
    if (in_place > 0) propose_words(probes, text.data(), 0, std::min(starts, 64 * in_place));
    if (in_place < words_) {
      Tail tail;
      tail.fill({text.data() + 64 * in_place, text.size() - 64 * in_place});
      propose_words(probes, tail.data(), in_place, starts - 64 * in_place);
    }
    detail::take_steps(prefilter.path(), words_);
    const std::uint64_t last_word_mask = simd::low_bits(starts - 64 * (words_ - 1));
    short_[words_ - 1] &= last_word_mask;
    if (hashes) long_[words_ - 1] &= last_word_mask;
  }

  [[nodiscard]] std::size_t words() const { return words_; }

  /// Bit j stands for the start 64 * i + j.
  [[nodiscard]] std::uint64_t word(std::size_t i) const {
    return hashes ? long_[i] | short_[i] : short_[i];
  }

  /// The longest key at a candidate, or no_key.
  template <bool fold>
  [[gnu::always_inline]] Key check(std::size_t at, Checker<fold>& checker) {
    const std::string_view rest(text_.data() + at, text_.size() - at);
    if (hashes && has(long_, at)) {
      const Key key = checker.longest(*prefilter_.long_keys, rest);
      if (!has(short_, at) || key != no_key) return key;
    }
    const Key key = checker.longest(*prefilter_.short_keys, rest);
    misses += key == no_key ? 1 : 0;
    return key;
  }

  std::size_t misses = 0;  // Teddy's false candidates

 private:
  using Bits = std::array<std::uint64_t, ManyKeyKernels::stretch / 64>;

  static bool has(const Bits& bits, std::size_t at) { return (bits[at / 64] >> at % 64 & 1) != 0; }

  [[gnu::always_inline]] void propose_words(const Teddy::ProbePlan& probes, const char* text,
                                            std::size_t first, std::size_t starts) {
    const std::size_t count = (starts + 63) / 64;
    if (hashes) {
      const Words words(&long_[first], count);
      prefilter_.grams ? propose(*prefilter_.grams, text, words, starts)
                       : propose(*prefilter_.long_grams, text, words);
      if (!prefilter_.teddy) return void(std::fill_n(&short_[first], count, 0));
    }
    propose(*prefilter_.teddy, probes, text, Words(&short_[first], count));
  }

  const Prefilter& prefilter_;
  std::string_view text_;
  std::size_t words_;
  Bits long_;
  Bits short_;
};

}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END
