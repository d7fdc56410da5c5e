#include "fold/kernels.hpp"

#include <array>
#include <cstring>
#include <utility>

#include "simd/vector.hpp"
#include "steps.hpp"

OCCUR_TARGET_BEGIN(OCCUR_FEATURES)
namespace occur::fold::OCCUR_ISA {
namespace {

using namespace simd::OCCUR_ISA;
using simd::Half;

[[gnu::always_inline]] inline std::uint64_t ascii_bits(Bytes bytes) {
  return bits(equal(bytes & splat('\x80'), splat(0)));
}

class PairLookup {
 public:
  explicit PairLookup(const PairFilter& filter)
      : firsts_{prepare(filter.firsts, Half::low), prepare(filter.firsts, Half::high)},
        seconds_{prepare(filter.seconds, Half::low), prepare(filter.seconds, Half::high)} {}

  /// Bit i says whether the pair at i passes. It reads one byte more than a vector.
  [[gnu::always_inline]] std::uint64_t passing(const char* bytes) const {
    const Bytes first = load(bytes);
    const Bytes second = load(bytes + 1);
    const Bytes buckets =
        look_up<Half::low>(firsts_[0], first) & look_up<Half::high>(firsts_[1], first) &
        look_up<Half::low>(seconds_[0], second) & look_up<Half::high>(seconds_[1], second);
    return ~bits(equal(buckets, splat(0))) & simd::low_bits(width);
  }

 private:
  std::array<Lookup, 2> firsts_;
  std::array<Lookup, 2> seconds_;
};

/// Vectors fold ASCII, and copy the common letters that do not change. Each other character is an
/// event, and so is each run of white space. The events of a block are found at once, and then
/// taken one by one, so the next block need not wait for them.
///
/// A cluster that keeps its size is written at once, and taken back if the next event joins it.
template <bool folds_case, bool folds_space>
class SimpleClusters {
 public:
  SimpleClusters(const Alphabet& alphabet, std::string_view text, char* out, OffsetPair at,
                 OffsetMap& map)
      : alphabet_(alphabet), text_(text), out_(out), base_(at), map_(map) {}

  [[gnu::always_inline]] OffsetPair fold(std::size_t stop) {
    const PairLookup unchanged(alphabet_.unchanged_pairs());
    std::uint64_t begun_pair = 0;
    for (std::size_t block = 0; block < stop; block += width) {
      const std::size_t left = text_.size() - block;
      const Bytes bytes = bytes_at(block);
      std::uint64_t events =
          ~ascii_bits(bytes) & simd::low_bits(width) & ~std::exchange(begun_pair, 0);
      if (events != 0 && left > width) {
        const std::uint64_t pairs = unchanged.passing(text_.data() + block);
        events &= ~(pairs | pairs << 1);
        begun_pair = pairs >> (width - 1);
      }
      if (folds_space && left > 1) events |= white_bits(bytes) & white_bits(bytes_at(block + 1));
      if (!take_block(block, block + std::min(left, width), events)) break;
    }
    const std::size_t taken_back =
        read_ > settled_ ? read_ - utf8::previous_character(text_, read_) : 0;
    return {base_.original + read_ - taken_back, base_.folded + written_ - taken_back};
  }

 private:
  [[nodiscard, gnu::always_inline]] Bytes bytes_at(std::size_t at) const {
    const std::size_t left = text_.size() - at;
    const Bytes bytes =
        left >= width ? load(text_.data() + at) : load_first(text_.data() + at, left);
    return lower_if<folds_case>(folds_space ? spaced(bytes) : bytes);
  }

  [[gnu::always_inline]] static std::uint64_t white_bits(Bytes bytes) {
    return bits(equal(bytes, splat(' ')));
  }

  [[nodiscard, gnu::always_inline]] Alphabet::KeptGlyph look_up_at(std::size_t at) const {
    return alphabet_.look_up({text_.data() + at, text_.size() - at});
  }

  /// Returns false if it stopped at a cluster that is not simple.
  [[gnu::always_inline]] bool take_block(std::size_t begin, std::size_t end, std::uint64_t events) {
    while (read_ < end) {
      detail::take_steps(1);
      store(out_ + written_, bytes_at(read_));
      events &= ~std::uint64_t{0} << (read_ - begin);
      const std::size_t next = events != 0 ? begin + simd::lowest_bit(events) : end;
      written_ += next - std::exchange(read_, next);
      if (events == 0) break;
      if (!(folds_space && utf8::is_ascii_byte(text_[read_]) ? take_run() : take_character()))
        return false;
    }
    return true;
  }

  [[gnu::always_inline]] bool take_run() {
    const std::size_t run = simd::lowest_bit(~white_bits(bytes_at(read_)));
    return change(run, 1, link::white_space);
  }

  [[gnu::always_inline]] bool take_character() {
    const auto [glyph, size] = look_up_at(read_);
    if (glyph == nullptr || glyph->joins_as != 0 || glyph->is_irregular) return false;
    std::memcpy(out_ + written_, glyph, sizeof(Glyph));
    if (!glyph->keeps_size) return change(size, glyph->size, glyph->takes);
    read_ += size;
    written_ += size;
    return true;
  }

  /// Records a change in the map and moves past it. Returns false if the next character may belong
  /// to the same cluster.
  [[gnu::always_inline]] bool change(std::size_t size, std::size_t folded_size,
                                     std::uint8_t takes) {
    if (read_ + size == text_.size()) return false;
    const Glyph* const next = look_up_at(read_ + size).glyph;
    if (next == nullptr || (next->joins_as & (takes | link::gap)) != 0) return false;
    const std::uint64_t from = base_.original + read_;
    const std::uint64_t to = base_.folded + written_;
    map_.add({from, from + size}, {to, to + folded_size});
    settled_ = read_ += size;
    written_ += folded_size;
    return true;
  }

  const Alphabet& alphabet_;
  std::string_view text_;
  char* out_;
  OffsetPair base_;
  OffsetMap& map_;
  std::size_t read_ = 0;
  std::size_t written_ = 0;
  std::size_t settled_ = 0;  // the bytes before it are never taken back
};

OffsetPair fold_simple_clusters(const Alphabet& alphabet, std::string_view text, std::size_t stop,
                                char* out, OffsetPair at, OffsetMap& map) {
  const bool folds_case = includes(alphabet.fold(), Fold::letter_case);
  if (includes(alphabet.fold(), Fold::space)) {
    return folds_case ? SimpleClusters<true, true>(alphabet, text, out, at, map).fold(stop)
                      : SimpleClusters<false, true>(alphabet, text, out, at, map).fold(stop);
  }
  return folds_case ? SimpleClusters<true, false>(alphabet, text, out, at, map).fold(stop)
                    : SimpleClusters<false, false>(alphabet, text, out, at, map).fold(stop);
}

std::size_t find_member(const CharacterSet& set, std::string_view text, std::size_t from,
                        std::size_t to) {
  const PairLookup filter(set.filter);
  std::size_t at = from;
  for (; at + 4 * width < to; at += 4 * width) {
    const char* const bytes = text.data() + at;
    detail::take_steps(1);
    const Bytes any =
        load(bytes) | load(bytes + width) | load(bytes + 2 * width) | load(bytes + 3 * width);
    if (ascii_bits(any) == simd::low_bits(width)) continue;
#pragma GCC unroll 4
    for (std::size_t part = 0; part < 4 * width; part += width) {
      std::uint64_t candidates = filter.passing(bytes + part);
      for (; candidates != 0; candidates &= candidates - 1) {
        const std::size_t start = at + part + simd::lowest_bit(candidates);
        if (set.starts(text.substr(start))) return start;
      }
    }
  }
  while (at < to && (set.filter.firsts.by_byte[static_cast<std::uint8_t>(text[at])] == 0 ||
                     !set.starts(text.substr(at))))
    ++at;
  return at;
}

}  // namespace
}  // namespace occur::fold::OCCUR_ISA
OCCUR_TARGET_END

template <>
const occur::fold::FoldKernels&
occur::simd::compiled<occur::fold::FoldKernels, occur::simd::Isa::OCCUR_ISA>() {
  static constexpr fold::FoldKernels table{fold::OCCUR_ISA::fold_simple_clusters,
                                           fold::OCCUR_ISA::find_member};
  return table;
}
