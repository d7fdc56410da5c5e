// The kernels of the many-key engine: they run the filters and verify their candidates. This file
// is compiled once per instruction set.
#include "many/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "many/checker.hpp"
#include "many/skip.hpp"
#include "many/tune.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {
namespace {

/// Lists the set bits, and returns the list's end. It writes four entries at a time to save
/// mispredicted branches, so `out` needs room for four more than there are bits.
std::uint16_t* list_bits(std::uint64_t word, std::size_t base, std::uint16_t* out) {
  std::uint16_t* const end = out + std::popcount(word);
  do {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i, word &= word - 1)
      *out++ = static_cast<std::uint16_t>(base + simd::lowest_bit(word));
  } while (word != 0);
  return end;
}

/// The last starts of a text are filtered in a copy that has room after it.
class Tail {
 public:
  /// Whole vectors are moved, since a copy of any length would branch on that length.
  [[gnu::always_inline]] void fill(std::string_view text) {
    assert(text.size() < 64 + filter_reach);
#pragma GCC unroll 8
    for (std::size_t at = 0; at < bytes_.size(); at += width) store(&bytes_[at], splat(0));
    if (text.size() < width) return store(bytes_.data(), load_first(text.data(), text.size()));
#pragma GCC unroll 8
    for (std::size_t at = 0; at < 64 + filter_reach; at += width) {
      const std::size_t fitting = std::min(at, text.size() - width);
      store(&bytes_[fitting], load(&text[fitting]));
    }
  }

  [[nodiscard]] const char* data() const { return bytes_.data(); }

 private:
  static_assert(2 * 64 + filter_reach <= 3 * 64, "two words of starts must be safe to filter");
  alignas(64) std::array<char, 3 * 64> bytes_;
};

/// The candidates among the first starts of a text. `hashes` says whether the prefilter has a
/// hashing filter.
template <bool hashes>
class Candidates {
 public:
  [[gnu::always_inline]] Candidates(const Prefilter& prefilter, const Teddy::Choice& probes,
                                    std::string_view text, std::size_t starts)
      : prefilter_(prefilter), text_(text), words_((starts + 63) / 64) {
    assert(starts > 0 && starts <= std::min(text.size(), Kernels::stretch));
    const std::size_t readable = text.size() - std::min(text.size(), filter_reach);
    direct_words_ = std::min(words_, readable / 64);
    if (direct_words_ > 0)
      propose_words(probes, text.data(), 0, std::min(starts, 64 * direct_words_));
    if (direct_words_ < words_) {
      tail_.fill({text.data() + 64 * direct_words_, text.size() - 64 * direct_words_});
      propose_words(probes, tail_.data(), direct_words_, starts - 64 * direct_words_);
    }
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
    const char* const padded =
        at < 64 * direct_words_ ? rest.data() : tail_.data() + (at - 64 * direct_words_);
    if (hashes && has(long_, at)) {
      const Key key = checker.longest(*prefilter_.long_keys, rest, padded);
      if (!has(short_, at) || key != no_key) return key;
    }
    const Key key = checker.longest(*prefilter_.short_keys, rest, padded);
    misses += key == no_key ? 1 : 0;
    return key;
  }

  std::size_t misses = 0;  // Teddy's false candidates

 private:
  using Bits = std::array<std::uint64_t, Kernels::stretch / 64>;

  static bool has(const Bits& bits, std::size_t at) { return (bits[at / 64] >> at % 64 & 1) != 0; }

  [[gnu::always_inline]] void propose_words(const Teddy::Choice& probes, const char* text,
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
  std::size_t direct_words_;  // the words that are filtered in the text itself
  Tail tail_;
  Bits long_;
  Bits short_;
};

/// The candidates are listed before any is checked, so that no check waits for a mispredicted loop.
template <bool fold, bool hashes>
Kernels::Effort filter_as(const Prefilter& prefilter, const Teddy::Choice& probes,
                          Progress& progress, std::size_t to, std::size_t budget) {
  const std::size_t from = std::exchange(progress.next, to);
  Candidates<hashes> candidates(prefilter, probes, progress.text.substr(from), to - from);
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < candidates.words(); ++i) any |= candidates.word(i);
  if (any == 0) return {0, 0};
  static_assert(Kernels::stretch <= 64 * 64);
  std::uint64_t busy_words = 0;
  for (std::size_t i = 0; i < candidates.words(); ++i)
    busy_words |= std::uint64_t{candidates.word(i) != 0} << i;
  std::array<std::uint16_t, Kernels::stretch + 4> listed;
  std::uint16_t* end = listed.data();
  for (; busy_words != 0; busy_words &= busy_words - 1) {
    const std::size_t i = simd::lowest_bit(busy_words);
    end = list_bits(candidates.word(i), 64 * i, end);
  }

  Checker<fold> checker(*prefilter.keys);
  detail::Hit* hit = progress.hit;
  for (const std::size_t at : std::span(listed.data(), end)) {
    const Key key = candidates.check(at, checker);
    *hit = {static_cast<std::uint32_t>(from + at), key};
    hit += key != no_key ? 1 : 0;
    if (checker.cost > budget) {
      progress.next = from + at + 1;
      break;
    }
  }
  progress.hit = hit;
  return {checker.cost, candidates.misses};
}

Kernels::Effort filter(const Prefilter& prefilter, const Teddy::Choice& probes, Progress& progress,
                       std::size_t to, std::size_t budget) {
  const auto kernel = prefilter.long_keys
                          ? (prefilter.fold ? filter_as<true, true> : filter_as<false, true>)
                          : (prefilter.fold ? filter_as<true, false> : filter_as<false, false>);
  return kernel(prefilter, probes, progress, to, budget);
}

/// The steps that a look for the first hit may spend on lookups before it has saved any.
constexpr std::size_t first_budget = 64;

/// Looks for the first hit in ranges that grow, more slowly for a costly filter, so little work is
/// done past the answer. It gives up when its lookups cost twice what the automaton would.
template <bool fold, bool hashes>
detail::Lead lead_as(const Prefilter& prefilter, std::string_view text, std::size_t from) {
  constexpr std::size_t first_range = hashes ? 64 : 512;
  Checker<fold> checker(*prefilter.keys);
  const std::size_t first = from;
  const std::size_t to = std::min(text.size(), from + detail::short_text);
  std::size_t budget = first_budget;
  while (from < to) {
    const std::size_t wanted = first_range + (from - first) / (hashes ? 256 : 64) * 64;
    const std::size_t starts = std::min({to - from, Kernels::stretch, wanted});
    Candidates<hashes> candidates(prefilter, prefilter.usual_probes(),
                                  {text.data() + from, text.size() - from}, starts);
    detail::take_steps(candidates.words());
    budget += candidates.words() * (2 * automaton_cost(*prefilter.keys) / cycles_a_step);
    for (std::size_t i = 0; i < candidates.words(); ++i) {
      for (std::uint64_t left = candidates.word(i); left != 0; left &= left - 1) {
        const std::size_t at = 64 * i + simd::lowest_bit(left);
        if (checker.cost > budget) return {from + at, no_key};
        const std::size_t cost_before = checker.cost;
        const Key key = candidates.check(at, checker);
        detail::take_steps(checker.cost - cost_before);
        if (key != no_key) return {from + at, key};
      }
    }
    from += starts;
  }
  return {from, no_key};
}

/// Does what lead_as does for one group of Teddy, but verifies after every 64 starts: this filter
/// is so cheap that storing its results would double its cost. It gives up at one step for four
/// starts.
template <bool fold, std::size_t highs>
[[gnu::flatten]] detail::Lead lead_by_group(const Prefilter& prefilter, std::string_view text,
                                            std::size_t from) {
  const Group<Teddy::usual_for_few - highs, highs> group(prefilter.teddy->groups[0].data(),
                                                         prefilter.teddy->usual[0]);
  Checker<fold> checker(*prefilter.keys);
  const std::size_t first = from;
  detail::Lead lead{};
  const auto ends_in = [&](std::uint64_t word, const char* padded) {
    detail::take_steps(1);
    for (; word != 0; word &= word - 1) {
      const std::size_t lane = simd::lowest_bit(word);
      lead = {from + lane, no_key};
      if (checker.cost > first_budget + (from - first) / 4) return true;
      const std::string_view rest(text.data() + lead.start, text.size() - lead.start);
      const std::size_t cost_before = checker.cost;
      lead.key = checker.longest(*prefilter.short_keys, rest, padded + lane);
      detail::take_steps(checker.cost - cost_before);
      if (lead.key != no_key) return true;
    }
    return false;
  };
  const std::size_t direct_end = text.size() - std::min(text.size(), 63 + filter_reach);
  for (const std::size_t to = std::min(direct_end, from + detail::short_text); from < to;
       from += 64) {
    if (ends_in(group.word(&text[from]), &text[from])) return lead;
  }
  if (from < direct_end) return {from, no_key};
  Tail tail;
  tail.fill({text.data() + from, text.size() - from});
  for (const char* bytes = tail.data(); from < text.size(); from += 64, bytes += 64) {
    if (ends_in(group.word(bytes) & simd::low_bits(text.size() - from), bytes)) return lead;
  }
  return {text.size(), no_key};
}

detail::Lead lead(const Prefilter& prefilter, std::string_view text, std::size_t from) {
  if (!prefilter.long_keys && prefilter.teddy->groups.size() == 1 &&
      prefilter.teddy->usual[0].size() <= Teddy::usual_for_few) {
    const auto kernel = prefilter.teddy->usual[0].highs == 1
                            ? (prefilter.fold ? lead_by_group<true, 1> : lead_by_group<false, 1>)
                            : (prefilter.fold ? lead_by_group<true, 2> : lead_by_group<false, 2>);
    return kernel(prefilter, text, from);
  }
  const auto kernel = prefilter.long_keys
                          ? (prefilter.fold ? lead_as<true, true> : lead_as<false, true>)
                          : (prefilter.fold ? lead_as<true, false> : lead_as<false, false>);
  return kernel(prefilter, text, from);
}

void collect(const Automaton& automaton, std::span<const Automaton::State> states,
             Progress& progress) {
  assert(progress.next + states.size() <= progress.text.size());
  while (!states.empty()) {
    const std::size_t starts = std::min(states.size(), Kernels::stretch);
    std::array<char, Kernels::stretch> odd;
    for (std::size_t i = 0; i < (starts + 63) / 64 * 64; ++i)
      odd[i] = static_cast<char>(states.data()[i] % 2);
    std::array<std::uint16_t, Kernels::stretch + 4> found;
    std::uint16_t* end = found.data();
    for (std::size_t at = 0; at < starts; at += 64) {
      end = list_bits(nonzero_word(&odd[at]) & simd::low_bits(starts - at), at, end);
    }
    const auto base = static_cast<std::uint32_t>(progress.next);
    detail::Hit* hit = progress.hit;
    for (const std::uint16_t at : std::span(found.data(), end))
      *hit++ = {base + at, automaton.longest_key(states[at])};
    progress = {progress.text, progress.next + starts, hit};
    states = states.subspan(starts);
  }
}

}  // namespace
}  // namespace occur::many::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::many::Kernels&
occur::simd::compiled<occur::many::Kernels, occur::simd::Isa::OCCUR_ISA>() {
  static constexpr many::Kernels table{simd::OCCUR_ISA::width, many::OCCUR_ISA::filter,
                                       many::OCCUR_ISA::skip,  many::OCCUR_ISA::lead,
                                       many::OCCUR_ISA::tune,  many::OCCUR_ISA::collect};
  return table;
}
