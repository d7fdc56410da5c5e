// What the fuzzers share.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdio>
#include <cstdlib>

#include "../library/compare.hpp"

namespace fuzz {

inline void require(bool holds, std::string_view what) {
  if (holds) return;
  std::fprintf(stderr, "wrong: %.*s\n", static_cast<int>(what.size()), what.data());
  std::abort();
}

/// A search drawn from the fuzzer's bytes. Texts are made of characters that the oracle knows, and
/// of repeats, so that few bytes make long and hostile ones.
struct Search {
  explicit Search(FuzzedDataProvider& bytes)
      : options{inputs::modes.at(bytes.ConsumeIntegralInRange<std::size_t>(0, 2)),
                bytes.ConsumeBool(), bytes.ConsumeBool(),
                static_cast<occur::Fold>(bytes.ConsumeBool() ? bytes.ConsumeIntegralInRange(1, 15)
                                                             : 0)},
        random(bytes.ConsumeIntegral<std::uint8_t>()) {
    std::vector<std::pair<std::size_t, std::size_t>> cuts(
        bytes.ConsumeIntegralInRange<std::size_t>(1, 6));
    for (auto& cut : cuts)
      cut = {bytes.ConsumeIntegral<std::uint16_t>(), bytes.ConsumeIntegral<std::uint8_t>()};
    const std::size_t more = bytes.ConsumeBool() ? bytes.ConsumeIntegral<std::uint8_t>() : 0;
    grow_text(bytes);
    for (const auto& [start, size] : cuts)
      patterns.push_back(text.substr(start % text.size(), size + 1));
    while (patterns.size() < more)
      patterns.push_back(text.substr(random.between(0, text.size() - 1),
                                     random.between(1, 4) + cuts[0].second / 8));
    for (std::string& pattern : patterns) {
      if (occur::folded(pattern, options).empty()) pattern += 'a';
    }
    text[random.between(0, text.size() - 1)] = 'b';
  }

  occur::Options options;
  inputs::Random random;
  std::string text = "a";
  oracle::Patterns patterns;

 private:
  void grow_text(FuzzedDataProvider& bytes) {
    constexpr std::size_t longest = 3000;
    while (bytes.remaining_bytes() > 0 && text.size() < longest) {
      const auto code = bytes.ConsumeIntegral<std::uint8_t>();
      if (code < 128) {
        text += static_cast<char>(code);
      } else if (code < 200 && options.fold != occur::Fold::none) {
        const oracle::Patterns& row = inputs::scripts[code % inputs::scripts.size()];
        text += row[bytes.ConsumeIntegralInRange<std::size_t>(0, row.size() - 1)];
      } else if (code < 200) {
        const oracle::Patterns& row = oracle::letters[code % oracle::letters.size()];
        text += row[code / oracle::letters.size() % row.size()];
      } else if (code < 208) {
        text += code < 204 ? oracle::non_letters[code % 4] : "\xff";
      } else {
        std::size_t from = text.size() - std::min<std::size_t>(text.size(), code - 207U);
        while ((text[from] & 0xc0) == 0x80) --from;
        text +=
            inputs::repeat(text.substr(from),
                           (text.size() - from) * bytes.ConsumeIntegralInRange<std::size_t>(1, 40));
      }
    }
  }
};

}  // namespace fuzz
