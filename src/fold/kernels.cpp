#include "fold/kernels.hpp"

#include <cstring>

#include "simd/vector.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::fold::OCCUR_ISA {
namespace {

using namespace simd::OCCUR_ISA;

[[gnu::always_inline]] inline std::uint64_t ascii_bits(Bytes bytes) {
  return bits(equal(bytes & splat('\x80'), splat(0)));
}

/// Runs of ASCII are folded by vectors, and other characters by one lookup each.
template <bool folds_case, bool folds_space>
class SimpleClusters {
 public:
  SimpleClusters(const Alphabet& alphabet, std::string_view text, std::size_t stop, char* out,
                 Position at, OffsetMap& map)
      : alphabet_(alphabet), text_(text), stop_(stop), out_(out), base_(at), map_(map) {}

  [[gnu::always_inline]] Position fold() {
    while (read_ < stop_ && (fold_vector() || fold_characters())) detail::take_steps(1);
    return {base_.original + read_, base_.folded + written_};
  }

 private:
  /// Notes a change, and moves past it.
  [[gnu::always_inline]] void change(std::size_t original_size, std::size_t folded_size) {
    const std::uint64_t from = base_.original + read_;
    const std::uint64_t to = base_.folded + written_;
    map_.add({from, from + original_size}, {to, to + folded_size});
    read_ += original_size;
    written_ += folded_size;
  }

  /// Returns false if it stopped at a cluster that a vector cannot decide.
  [[gnu::always_inline]] bool fold_vector() {
    const std::size_t left = text_.size() - read_;
    const char* const in = text_.data() + read_;
    Bytes bytes = lower_if<folds_case>(left >= width ? load(in) : load_first(in, left));
    if (folds_space) bytes = spaced(bytes);
    store(out_ + written_, bytes);
    const std::uint64_t ascii = ascii_bits(bytes) & simd::low_bits(left);
    const std::uint64_t white = folds_space ? bits(equal(bytes, splat(' '))) : 0;
    // A byte is a whole cluster if the next is ASCII too, unless both are white.
    const std::size_t whole = simd::lowest_bit(~(ascii & ascii >> 1 & ~(white & white >> 1)));
    if (whole == width - 1) {  // A constant step lets the next load begin at once.
      read_ += width - 1;
      written_ += width - 1;
      return true;
    }
    read_ += whole;
    written_ += whole;
    const std::size_t run = simd::lowest_bit(~(white >> whole));
    if (run < 2) return false;
    if (whole + run == width) return whole > 0;
    if ((ascii >> (whole + run) & 1) == 0) return false;
    change(run, 1);
    return true;
  }

  /// Goes on until ASCII lies ahead. Returns false if it stopped at a cluster that is not simple.
  [[gnu::always_inline]] bool fold_characters() {
    Alphabet::Entry next = alphabet_.look_up(rest_from(read_));
    if (next.glyph == nullptr || next.glyph->is_gap()) return false;
    do {
      const auto [glyph, size] = next;
      if (read_ + size == text_.size()) return false;
      next = alphabet_.look_up(rest_from(read_ + size));
      if (next.glyph == nullptr || (next.glyph->joins_as & (glyph->takes | link::gap)) != 0)
        return false;
      std::memcpy(out_ + written_, glyph, sizeof(Glyph));
      if (glyph->keeps_size) [[likely]] {
        read_ += size;
        written_ += size;
      } else if (glyph->is_irregular) {
        return false;
      } else {
        change(size, glyph->size);
      }
      detail::take_steps(1);
    } while (read_ < stop_ && !is_ascii_ahead());
    return true;
  }

  [[nodiscard, gnu::always_inline]] std::string_view rest_from(std::size_t at) const {
    return {text_.data() + at, text_.size() - at};
  }

  [[nodiscard, gnu::always_inline]] bool is_ascii_ahead() const {
    return text_.size() - read_ >= 8 &&
           (simd::load_word(text_.data() + read_) & simd::repeated(0x80)) == 0;
  }

  const Alphabet& alphabet_;
  std::string_view text_;
  std::size_t stop_;
  char* out_;
  Position base_;
  OffsetMap& map_;
  std::size_t read_ = 0;
  std::size_t written_ = 0;
};

Position fold_simple_clusters(const Alphabet& alphabet, std::string_view text, std::size_t stop,
                              char* out, Position at, OffsetMap& map) {
  const bool folds_case = includes(alphabet.fold(), Fold::letter_case);
  if (includes(alphabet.fold(), Fold::space)) {
    return folds_case ? SimpleClusters<true, true>(alphabet, text, stop, out, at, map).fold()
                      : SimpleClusters<false, true>(alphabet, text, stop, out, at, map).fold();
  }
  return folds_case ? SimpleClusters<true, false>(alphabet, text, stop, out, at, map).fold()
                    : SimpleClusters<false, false>(alphabet, text, stop, out, at, map).fold();
}

std::size_t find_member(const CharacterSet& set, std::string_view text, std::size_t from,
                        std::size_t to) {
  using simd::Half;
  const std::array firsts{prepare(set.firsts, Half::low), prepare(set.firsts, Half::high)};
  const std::array seconds{prepare(set.seconds, Half::low), prepare(set.seconds, Half::high)};
  std::size_t at = from;
  for (; at + 4 * width < to; at += 4 * width) {
    const char* const bytes = text.data() + at;
    detail::take_steps(1);
    const Bytes any = load(bytes) | load(bytes + width) | load(bytes + 2 * width) | load(bytes + 3 * width);
    if (ascii_bits(any) == simd::low_bits(width)) continue;
#pragma GCC unroll 4
    for (std::size_t part = 0; part < 4 * width; part += width) {
      const Bytes first = load(bytes + part);
      const Bytes second = load(bytes + part + 1);
      const Bytes buckets = look_up<Half::low>(firsts[0], first) & look_up<Half::high>(firsts[1], first) &
                            look_up<Half::low>(seconds[0], second) & look_up<Half::high>(seconds[1], second);
      std::uint64_t candidates = ~bits(equal(buckets, splat(0))) & simd::low_bits(width);
      for (; candidates != 0; candidates &= candidates - 1) {
        const std::size_t start = at + part + simd::lowest_bit(candidates);
        if (set.starts(text.substr(start))) return start;
      }
    }
  }
  while (at < to && (set.firsts.by_byte[static_cast<std::uint8_t>(text[at])] == 0 || !set.starts(text.substr(at)))) ++at;
  return at;
}

}  // namespace
}  // namespace occur::fold::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::fold::Kernels&
occur::simd::compiled<occur::fold::Kernels, occur::simd::Isa::OCCUR_ISA>() {
  static constexpr fold::Kernels table{fold::OCCUR_ISA::fold_simple_clusters, fold::OCCUR_ISA::find_member};
  return table;
}
