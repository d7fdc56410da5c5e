#include "passages/shared/gram_filter.hpp"

#include <algorithm>
#include <bit>

#include "hashing.hpp"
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

/// The filter is blocked: all bits of a gram lie in one word. They are taken from a table.
constexpr auto bit_patterns = [] {
  std::array<std::uint64_t, 1024> patterns{};
  std::uint64_t state = 1;
  for (std::uint64_t& pattern : patterns) {
    while (std::popcount(pattern) < 4)
      pattern |= std::uint64_t{1} << ((state = mixed(state)) >> 58);
  }
  return patterns;
}();

std::uint64_t bits_of(std::uint64_t hash) { return bit_patterns[hash >> 22 & 1023]; }

}  // namespace

GramFilter::GramFilter(std::size_t min_length, std::size_t bytes)
    : min_length_(min_length),
      gram_size_(gram_size_for(min_length)),
      step_(min_length - gram_size_ + 1) {
  constexpr std::size_t grams_in_a_word = 4;  // One in about 130 other grams then passes.
  const std::size_t size = bytes / grams_in_a_word + 1;
  detail::resize_table(words_, size);
}

/// Four words, which may overlap, cover the gram. The high bits depend on all of them.
inline std::uint64_t GramFilter::hash_of(const char* gram) const {
  using simd::load_word;
  if (gram_size_ < 8) return mixed(load_word(gram, gram_size_) * mixer_b);
  const std::size_t last = gram_size_ - 8;
  const std::size_t second = std::min<std::size_t>(last, 8);
  return load_word(gram) * mixer_a + load_word(gram + second) * mixer_b +
         load_word(gram + last - second) * mixer_c + load_word(gram + last) * mixer_d;
}

bool GramFilter::may_have(const char* gram) const {
  const std::uint64_t hash = hash_of(gram);
  return (bits_of(hash) & ~words_[slot_of(hash, words_.size())]) == 0;
}

/// Hashes the grams at `first`, `first + step` and so on, and prefetches their words of the filter.
inline std::span<const GramFilter::GramHash> GramFilter::prepare(std::string_view text,
                                                                 std::size_t first,
                                                                 std::size_t step,
                                                                 GramHashes& hashes) const {
  const std::size_t count = std::min(hashes.size(), (text.size() - gram_size_ - first) / step + 1);
  const std::span<const std::uint64_t> words = words_;
  const char* const grams = &text[first];
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t hash = hash_of(grams + i * step);
    const std::size_t slot = slot_of(hash, words.size());
    hashes[i] = {static_cast<std::uint32_t>(slot), static_cast<std::uint32_t>(hash)};
    platform::prefetch(&words[slot]);
    platform::prefetch(grams + i * step, 2048);
  }
  detail::take_steps(count);
  return std::span(hashes).first(count);
}

void GramFilter::add(std::string_view text) {
  if (text.size() < min_length_) return;
  GramHashes hashes;
  for (std::size_t first = 0; first + gram_size_ <= text.size(); first += hashes.size()) {
    for (const auto [slot, hash] : prepare(text, first, 1, hashes)) words_[slot] |= bits_of(hash);
  }
}

void GramFilter::sift(std::string_view text, std::vector<Range>& excerpts) const {
  excerpts.clear();
  GramHashes hashes;
  std::size_t undecided = 0;  // No further excerpt starts before it.
  for (std::size_t first = step_ - 1; first + gram_size_ <= text.size();) {
    // A branch for each probe would often be mispredicted.
    std::array<std::uint8_t, hashes.size()> passed;
    std::size_t count = 0;
    for (std::uint8_t i = 0; const auto [slot, hash] : prepare(text, first, step_, hashes)) {
      passed[count] = i++;
      count += (bits_of(hash) & ~words_[slot]) == 0 ? 1U : 0U;
    }
    for (const std::size_t i : std::span(passed).first(count)) {
      if (first + i * step_ >= undecided) undecided = follow(text, first + i * step_, excerpts);
    }
    first = std::max(first + hashes.size() * step_, undecided + step_ - 1);
  }
}

/// Adds the run of known grams around a probe to `excerpts`, if it is long enough for a passage.
/// Returns the offset just after the unknown gram that ended the run or ruled it out.
std::size_t GramFilter::follow(std::string_view text, std::size_t probe,
                               std::vector<Range>& excerpts) const {
  const auto is_known = [&](std::size_t at) {
    detail::take_steps(1);
    return at + gram_size_ <= text.size() && may_have(&text[at]);
  };
  // A run that is long enough reaches half a step to one side.
  const std::size_t half = step_ / 2;
  if (!is_known(probe + half) && !is_known(probe - half)) return probe + half + 1;
  std::size_t first = probe;
  while (first > 0 && is_known(first - 1)) --first;
  std::size_t last = std::max(probe, first + step_ - 1);
  for (std::size_t at = last; at > probe; --at) {
    if (!is_known(at)) return at + 1;
  }
  // Testing only grams that lie end to end still covers every byte, so it notices most changes.
  while (is_known(last + gram_size_)) last += gram_size_;
  while (is_known(last + 1)) ++last;
  excerpts.push_back({first, last + gram_size_});
  return last + 2;
}

}  // namespace occur::passages
