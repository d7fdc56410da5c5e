// The kernels of the many-key engine: they run the filters and verify their candidates. This file
// is compiled once per instruction set.
#include "many/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "many/checker.hpp"
#include "many/hop.hpp"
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

/// Checks the candidates of one hop after another, and calls `on_check` with each start and its key
/// until that returns true. It gives up once the checks have cost `burst` steps, and one more for
/// each `starts_a_step`. Returns the start where it stopped or gave up, or else `to`.
template <bool fold, std::size_t burst, std::size_t starts_a_step>
[[gnu::always_inline]] inline std::size_t check_hops(const Prefilter& prefilter,
                                                     const Teddy::Probes& probes, Pace& pace,
                                                     std::string_view text, std::size_t from,
                                                     std::size_t to, Checker<fold>& checker,
                                                     auto on_check) {
  std::size_t end = to;
  hop(prefilter, probes, pace, text, from, to, [&](Block block) {
    for (std::uint64_t left = block.candidates; left != 0; left &= left - 1) {
      const std::size_t start = block.start + simd::lowest_bit(left);
      if (start >= to) return true;
      const std::string_view rest(text.data() + start, text.size() - start);
      if (checker.cost > burst + (start - from) / starts_a_step ||
          on_check(start, checker.longest(*prefilter.short_keys, rest))) {
        end = start;
        return true;
      }
    }
    return false;
  });
  return end;
}

/// Beyond a few candidates, and then one in a thousand starts, filter() is faster.
template <bool fold>
[[gnu::flatten]] Kernels::Effort hop_as(const Prefilter& prefilter, const Teddy::Probes& probes, Pace& pace,
                       Progress& progress, std::size_t to) {
  Checker<fold> checker(*prefilter.keys);
  std::size_t misses = 0;
  progress.next = check_hops<fold, 8, 256>(
      prefilter, probes, pace, progress.text, progress.next, to, checker,
      [&](std::size_t start, Key key) {
        *progress.hit = {static_cast<std::uint32_t>(start), key};
        progress.hit += key != no_key ? 1 : 0;
        misses += key == no_key ? 1 : 0;
        return false;
      });
  return {checker.cost, misses};
}

Kernels::Effort hop_over(const Prefilter& prefilter, const Teddy::Probes& probes, Pace& pace,
                         Progress& progress, std::size_t to) {
  return (prefilter.fold ? hop_as<true> : hop_as<false>)(prefilter, probes, pace, progress, to);
}

/// The steps that a look for the first hit may spend on lookups before it has saved any.
constexpr std::size_t first_budget = 64;

/// Looks for the first hit in ranges that grow, more slowly for a costly filter, so little work is
/// done past the answer. It gives up when its lookups cost twice what the automaton would.
template <bool fold, bool hashes>
detail::Lead lead_by_ranges(const Prefilter& prefilter, std::string_view text) {
  constexpr std::size_t first_range = hashes ? 64 : 512;
  Checker<fold> checker(*prefilter.keys);
  const std::size_t to = std::min(text.size(), detail::short_text);
  std::size_t budget = first_budget;
  for (std::size_t from = 0, starts = 0; from < to; from += starts) {
    const std::size_t wanted = first_range + from / (hashes ? 256 : 64) * 64;
    starts = std::min({to - from, Kernels::stretch, wanted});
    Candidates<hashes> candidates(prefilter, prefilter.usual_probes(),
                                  {text.data() + from, text.size() - from}, starts);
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
  }
  return {to, no_key};
}

/// The same by hops. It gives up at one step for four starts.
template <bool fold>
[[gnu::flatten, gnu::noinline]] detail::Lead lead_by_hops_from(const Prefilter& prefilter, std::string_view text,
                                                 std::size_t from) {
  Checker<fold> checker(*prefilter.keys);
  Pace pace{.wait = 2 * rare_group};  // a rare byte is near
  Key found = no_key;
  std::size_t to = 0;
  // On a long text a Scanner is faster, since it tunes the probes; unless those hardly matter.
  do {
    from = check_hops<fold, first_budget, 4>(
        prefilter, prefilter.teddy->usual[0], pace, text, from,
        to = std::min(text.size(), from + detail::short_text), checker,
        [&](std::size_t /*start*/, Key key) { return (found = key) != no_key; });
  } while (from == to && to < text.size() && !prefilter.rare_bytes.empty() && pace.is_fast());
  detail::take_steps(checker.cost);
  return {from, found};
}

/// Most texts have no candidate or no rare byte, and are spared the set-up of the checks.
template <bool fold>
detail::Lead lead_by_hops(const Prefilter& prefilter, std::string_view text) {
  if (text.size() >= detail::shortest_for_rare_bytes) {
    if (prefilter.rare_bytes.empty()) return lead_by_hops_from<fold>(prefilter, text, 0);
    const RareBytes& rare = prefilter.rare_bytes.front();
    const std::size_t clear = clear_part(rare, text);
    if (clear == text.size()) return {text.size(), no_key};
    return lead_by_hops_from<fold>(prefilter, text, clear - std::min(clear, rare.furthest));
  }
  if (text.empty()) return {0, no_key};
  const Block block = seek(*prefilter.teddy, prefilter.teddy->usual[0], text, 0, text.size());
  if (block.candidates == 0) return {text.size(), no_key};
  const std::size_t start = block.start + simd::lowest_bit(block.candidates);
  Checker<fold> checker(*prefilter.keys);
  const Key key = checker.longest(*prefilter.short_keys, text.substr(start));
  detail::take_steps(checker.cost);
  return key != no_key ? detail::Lead{start, key}
                       : lead_by_hops_from<fold>(prefilter, text, start + 1);
}

Kernels::Lead lead_for(const Prefilter& prefilter) {
  if (prefilter.can_hop()) return prefilter.fold ? lead_by_hops<true> : lead_by_hops<false>;
  if (prefilter.long_keys)
    return prefilter.fold ? lead_by_ranges<true, true> : lead_by_ranges<false, true>;
  return prefilter.fold ? lead_by_ranges<true, false> : lead_by_ranges<false, false>;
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
                                       many::OCCUR_ISA::hop_over, many::OCCUR_ISA::lead_for,
                                       many::OCCUR_ISA::tune,  many::OCCUR_ISA::collect};
  return table;
}
