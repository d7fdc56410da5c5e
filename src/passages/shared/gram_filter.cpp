#include "passages/shared/gram_filter.hpp"

#include <algorithm>

#include "passages/common.hpp"
#include "platform/compiler.hpp"
#include "platform/pages.hpp"
#include "simd/word.hpp"
#include "steps.hpp"

namespace occur::passages {
namespace {

/// A longer gram passes less often, and a shorter one allows fewer probes.
std::size_t gram_size_for(std::size_t min_length) {
  return std::clamp<std::size_t>(min_length * 2 / 3, std::min<std::size_t>(min_length, 12), 32);
}

/// The filter is blocked: all bits of a gram lie in one word.
std::uint64_t bits_of(std::uint64_t hash) {
  constexpr std::uint64_t one = 1;
  return one << (hash >> 14 & 63) | one << (hash >> 20 & 63) | one << (hash >> 26 & 63);
}

}  // namespace

GramFilter::GramFilter(std::size_t min_length, std::size_t bytes)
    : min_length_(min_length),
      gram_size_(gram_size_for(min_length)),
      step_(min_length - gram_size_ + 1) {
  constexpr std::size_t grams_in_a_word = 4;  // One in about 130 other grams then passes.
  const std::size_t size = bytes / grams_in_a_word + 1;
  detail::reserve_table(words_, size);
  words_.resize(size);
}

/// Four words, which may overlap, cover the gram.
std::uint64_t GramFilter::hash_of(const char* gram) const {
  using simd::load_word;
  if (gram_size_ < 8) return mixed(load_word(gram, gram_size_) * mixer_b);
  const std::size_t last = gram_size_ - 8;
  const std::size_t second = std::min<std::size_t>(last, 8);
  return mixed(load_word(gram) * mixer_a + load_word(gram + second) * mixer_b +
               load_word(gram + last - second) * mixer_c + load_word(gram + last) * (2 * mixer_d));
}

bool GramFilter::has(std::uint64_t hash) const {
  return (bits_of(hash) & ~words_[slot_of(hash, words_.size())]) == 0;
}

/// Hashes the grams at `first`, `first + step` and so on, and returns how many.
std::size_t GramFilter::hash_some(std::string_view text, std::size_t first, std::size_t step,
                                  Hashes& hashes) const {
  std::size_t count = 0;
  for (std::size_t at = first; count < hashes.size() && at + gram_size_ <= text.size();
       at += step) {
    const std::uint64_t hash = hashes[count++] = hash_of(&text[at]);
    platform::prefetch(&words_[slot_of(hash, words_.size())]);
    platform::prefetch(&text[at], 2048);
  }
  detail::take_steps(count);
  return count;
}

void GramFilter::add(std::string_view text) {
  if (text.size() < min_length_) return;
  Hashes hashes;
  for (std::size_t first = 0; first + gram_size_ <= text.size(); first += hashes.size()) {
    for (const std::uint64_t hash : std::span(hashes).first(hash_some(text, first, 1, hashes)))
      words_[slot_of(hash, words_.size())] |= bits_of(hash);
  }
}

void GramFilter::sift(std::string_view text, std::vector<Range>& excerpts) const {
  excerpts.clear();
  Hashes hashes;
  std::size_t undecided = 0;  // No further excerpt starts before it.
  for (std::size_t first = step_ - 1; first + gram_size_ <= text.size();) {
    const std::size_t count = hash_some(text, first, step_, hashes);
    for (std::size_t i = 0; i < count; ++i) {
      if (has(hashes[i]) && first + i * step_ >= undecided)
        undecided = follow(text, first + i * step_, excerpts);
    }
    first = std::max(first + count * step_, undecided + step_ - 1);
  }
}

/// Adds the run of known grams around a probe, if it is long enough. Returns the place after the
/// unknown gram that has decided this.
std::size_t GramFilter::follow(std::string_view text, std::size_t probe,
                               std::vector<Range>& excerpts) const {
  const auto is_known = [&](std::size_t at) {
    detail::take_steps(1);
    return at + gram_size_ <= text.size() && may_have(&text[at]);
  };
  std::size_t first = probe;
  while (first > 0 && is_known(first - 1)) --first;
  std::size_t last = std::max(probe, first + step_ - 1);
  for (std::size_t at = last; at > probe; --at) {
    if (!is_known(at)) return at + 1;
  }
  // Grams that touch each other still cover every byte, so they notice most changes.
  while (is_known(last + gram_size_)) last += gram_size_;
  while (is_known(last + 1)) ++last;
  excerpts.push_back({first, last + gram_size_});
  return last + 2;
}

}  // namespace occur::passages
