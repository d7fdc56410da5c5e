#include "passages/window_hasher.hpp"

#include <algorithm>
#include <cassert>

#include "simd/word.hpp"
#include "steps.hpp"

namespace occur::passages {

WindowHasher::WindowHasher(std::size_t length, std::uint64_t base) : length_(length), base_(base) {
  for (std::size_t word = 0; word < length / 8; ++word) top_power_ *= base;
}

void WindowHasher::hash(std::string_view text, std::vector<std::uint64_t>& hashes) const {
  using simd::load_word;
  assert(text.size() >= length_);
  detail::take_steps(text.size());
  const std::size_t count = text.size() - length_ + 1;
  hashes.resize(count);
  // The members are copied, since the compiler must otherwise assume that storing a hash changes
  // them.
  std::uint64_t* const out = hashes.data();
  const char* const bytes = text.data();
  const std::size_t length = length_;
  const std::size_t whole = length / 8 * 8;
  const std::uint64_t base = base_;
  const std::uint64_t top_power = top_power_;
  if (whole == 0) {
    for (std::size_t i = 0; i < count; ++i) out[i] = load_word(bytes + i, length) * base;
    return;
  }
  const std::size_t chains = std::min<std::size_t>(count, 8);
  std::fill_n(out, chains, 0);
  for (std::size_t word = 0; word < whole; word += 8) {
    for (std::size_t i = 0; i < chains; ++i) out[i] = (out[i] + load_word(bytes + word + i)) * base;
  }
  for (std::size_t i = 0; i + 8 < count; ++i)
    out[i + 8] = (out[i] - load_word(bytes + i) * top_power + load_word(bytes + i + whole)) * base;
  if (whole == length) return;
  for (std::size_t i = 0; i < count; ++i)
    out[i] = (out[i] + load_word(bytes + i + length - 8)) * base;
}

}  // namespace occur::passages
