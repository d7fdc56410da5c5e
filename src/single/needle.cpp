#include "single/needle.hpp"

#include <algorithm>
#include <occur/borders.hpp>

namespace occur::single {
namespace {

/// A guess at how often each byte occurs in text, code and binaries; 0 is rare. The search corrects
/// a wrong guess by adding probes.
constexpr std::array<std::uint8_t, 256> commonness = [] {
  using namespace std::string_view_literals;
  constexpr std::string_view rising =
      "jqzGBFUMx2k*PDNOL1RCHIAST=;()0v\"-w\xff\xd1\xd0yb_,.g\tpfmuh\ncdlrsnioate\0 "sv;
  std::array<std::uint8_t, 256> table{};
  std::uint8_t rank = 0;
  for (const char byte : rising) table[static_cast<std::uint8_t>(byte)] = ++rank;
  return table;
}();

/// The rarest byte, and the rarest one that says most beside it: not the same, nor a neighbour.
Probes rarest_pair(std::string_view pattern) {
  const auto size = static_cast<std::uint32_t>(pattern.size());
  const auto cheapest = [size](auto cost) {
    std::uint32_t best = 0;
    int least = cost(0);
    for (std::uint32_t i = 1; i < size && least > 0; ++i) {
      if (const int here = cost(i); here < least) {
        best = i;
        least = here;
      }
    }
    return best;
  };
  const auto rank = [&](std::uint32_t i) -> int {
    return commonness[static_cast<std::uint8_t>(pattern[i])];
  };
  const std::uint32_t first = cheapest(rank);
  const std::uint32_t second = cheapest([&](std::uint32_t i) {
    const bool neighbour = i + 1 == first || i == first + 1;
    return rank(i) + (neighbour ? 12 : 0) + (pattern[i] == pattern[first] ? 40 : 0) +
           (i == first ? 1000 : 0);
  });
  return {.at = {first, second}, .count = std::min<std::size_t>(size, 2)};
}

}  // namespace

Pieces::Pieces(std::string_view pattern, bool fold)
    : case_bits_(fold ? simd::repeated(0x20) : 0), gap_(pattern.size() < 48 ? 0 : 8) {
  // Both set by the one-pattern grid. More pieces would fill the set.
  constexpr std::size_t shortest = 16;
  constexpr std::size_t most_pieces = 2048;
  if (pattern.size() < shortest) return;
  stride_ = std::min(pattern.size() - gap_ - 7, most_pieces);
  set_.resize((std::size_t{1} << hash_bits) / 64);
  for (std::size_t i = 0; i < stride_; ++i) {
    const std::size_t bit = hash(pattern.data() + i);
    set_[bit / 64] |= std::uint64_t{1} << (bit % 64);
  }
}

Needle::Needle(std::string_view pattern, bool fold_ascii)
    : bytes(std::string(pattern).append(padding, '\0')),
      size(pattern.size()),
      fold(fold_ascii),
      shift(prefix_function<std::uint32_t>(pattern)),
      first_probes(rarest_pair(pattern)),
      pieces(pattern, fold_ascii) {
  period = size - shift.back();
  // The borders turn into shifts in place. Knuth's refinement: a border that is followed by the
  // byte that just failed would fail too, so its own shift is added.
  std::uint32_t border = 0;
  shift[0] = 1;
  for (std::uint32_t i = 1; i < size; ++i) {
    const std::uint32_t next_border = shift[i];
    shift[i] = i - border + (pattern[border] == pattern[i] ? shift[border] : 0);
    border = next_border;
  }
}

}  // namespace occur::single
