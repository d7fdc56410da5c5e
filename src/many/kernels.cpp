// Compiled once per instruction set.
#include "many/kernels.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "many/propose.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::many::OCCUR_ISA {
namespace {

using detail::Key;
using detail::no_key;

/// Finds the longest key at the start of a text, and counts what that costs.
template <bool fold>
class Checker {
 public:
  explicit Checker(const detail::Dictionary& keys) : keys_(keys) {}

  /// `padded` is a copy of the text's start, or the text itself, with 16 bytes that may be read.
  [[gnu::always_inline]] Key longest(const Directory& directory, std::string_view text,
                                     const char* padded) {
    constexpr std::size_t crowded = 16;
    const std::size_t slot = directory.hash.of(padded);
    const std::size_t begin = directory.slot_begin[slot];
    const std::size_t end = directory.slot_begin[slot + 1];
    cost += 2;
    if (end - begin > crowded) return by_bisection(text);
    const std::uint64_t head =
        fold ? simd::lower_word(simd::load_word(padded)) : simd::load_word(padded);
    for (std::size_t i = begin; i < end; ++i) {
      const Directory::Entry& entry = directory.entries[i];
      if ((head & simd::low_bits(8 * std::size_t{entry.length})) != entry.head ||
          entry.length > text.size())
        continue;
      if (entry.length <= 8 || agreed(entry.key, text) == entry.length) return entry.key;
    }
    return no_key;
  }

  std::size_t cost = 0;

 private:
  std::size_t agreed(Key key, std::string_view text) {
    const std::string_view bytes = keys_.bytes(key);
    const std::size_t same =
        common_prefix<fold>(text.data(), bytes.data(), std::min(text.size(), bytes.size()),
                            std::min(text.size(), bytes.size() + detail::Dictionary::padding));
    cost += 1 + same / 256;
    return same;
  }

  /// A key that starts the text is a prefix of the last key that does not sort after the text.
  Key by_bisection(std::string_view text) {
    Key last = no_key;
    std::size_t shared = 0;
    for (Key low = 0, high = keys_.size(); low < high;) {
      const Key middle = low + (high - low) / 2;
      const std::size_t same = agreed(middle, text);
      if (sorts_after(keys_.bytes(middle).substr(same), text.substr(same))) {
        high = middle;
      } else {
        low = middle + 1;
        last = middle;
        shared = same;
      }
    }
    for (; last != no_key && keys_[last].length > shared; ++cost) last = keys_[last].prefix;
    return last;
  }

  /// The two differ in their first byte, if both have one.
  static bool sorts_after(std::string_view key, std::string_view text) {
    if (key.empty() || text.empty()) return !key.empty();
    return std::char_traits<char>::lt(fold ? simd::lower_byte(text[0]) : text[0], key[0]);
  }

  const detail::Dictionary& keys_;
};

/// Lists the set bits. It writes a few for each word whether it has them or not, since a loop's end
/// is mispredicted.
std::uint16_t* list_bits(std::uint64_t word, std::size_t base, std::uint16_t* out) {
  std::uint16_t* const end = out + std::popcount(word);
  do {
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i, word &= word - 1)
      *out++ = static_cast<std::uint16_t>(base + simd::lowest_bit(word));
  } while (word != 0);
  return end;
}

template <bool fold>
std::size_t sift_as(const Sieve& sieve, Progress& progress, std::size_t to, std::size_t budget) {
  const std::size_t from = progress.next;
  const std::string_view text = progress.text.substr(from);
  // The last starts of a text are filtered in a copy that has room after it.
  std::array<char, 3 * 64> padded;
  const char* bytes = text.data();
  std::size_t starts = to - from;
  if (text.size() >= 64 + filter_reach) {
    starts = std::min(starts, (text.size() - filter_reach) / 64 * 64);
  } else {
    std::fill(std::ranges::copy(text, padded.begin()).out, padded.end(), '\0');
    bytes = padded.data();
  }

  const std::size_t words = (starts + 63) / 64;
  std::array<std::array<std::uint64_t, Kernels::stretch / 64>, 2> passed;
  const std::size_t last_part = sieve.parts.size() - 1;
  for (std::size_t part = 0; part <= last_part; ++part) {
    propose(sieve.parts[part].filter, bytes, Words(passed[part]).first(words));
    passed[part][words - 1] &= simd::low_bits(starts - 64 * (words - 1));
  }
  std::uint64_t busy_words = 0;
  for (std::size_t i = 0; i < words; ++i)
    busy_words |= std::uint64_t{(passed[0][i] | passed[last_part][i]) != 0} << i;
  std::array<std::uint16_t, Kernels::stretch + 4> candidates;
  std::uint16_t* end = candidates.data();
  for (; busy_words != 0; busy_words &= busy_words - 1) {
    const std::size_t i = simd::lowest_bit(busy_words);
    end = list_bits(passed[0][i] | passed[last_part][i], 64 * i, end);
  }

  Checker<fold> checker(*sieve.keys);
  detail::Hit* hit = progress.hit;
  for (const std::size_t at : std::span(candidates.data(), end)) {
    const std::string_view rest(text.data() + at, text.size() - at);
    const std::size_t part = (passed[0][at / 64] >> at % 64 & 1) != 0 ? 0 : 1;
    Key key = checker.longest(sieve.parts[part].directory, rest, bytes + at);
    if (part < last_part && (passed[1][at / 64] >> at % 64 & 1) != 0 && key == no_key) {
      key = checker.longest(sieve.parts[1].directory, rest, bytes + at);
    }
    *hit = {static_cast<std::uint32_t>(from + at), key};
    hit += key != no_key ? 1 : 0;
    if (checker.cost > budget) {
      starts = at + 1;
      break;
    }
  }
  progress.hit = hit;
  progress.next = from + starts;
  return checker.cost;
}

std::size_t sift(const Sieve& sieve, Progress& progress, std::size_t to, std::size_t budget) {
  return sieve.fold ? sift_as<true>(sieve, progress, to, budget)
                    : sift_as<false>(sieve, progress, to, budget);
}

void collect(const Automaton& automaton, std::span<const Automaton::State> states,
             Progress& progress) {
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
  static constexpr many::Kernels table{simd::OCCUR_ISA::width, many::OCCUR_ISA::sift,
                                       many::OCCUR_ISA::collect};
  return table;
}
