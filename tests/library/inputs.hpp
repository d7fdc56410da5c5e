// Texts for tests: all small ones, seeded random ones, hostile ones, and guarded memory.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <occur/occur.hpp>
#include <random>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "pages.hpp"

namespace inputs {

inline constexpr std::array modes{occur::Mode::all, occur::Mode::leftmost_longest,
                                  occur::Mode::leftmost_first};

/// Characters and fragments that folds make equal, or nearly. A test draws from one row, so that
/// related ones often meet.
inline const std::vector<std::vector<std::string>> scripts{
    {"s", "S", "ß", "ẞ", "ſ", "ﬆ", "t", "ss", "k", "\u212a", "f", "ﬁ", "i", "İ", "ı", "\u0307"},
    {"e", "E", "é", "É", "ê", "ệ", "\u0301", "\u0302", "\u0323", "\u034f", "ø", "ǿ", "o", "ｅ"},
    {"и", "й", "Й", "\u0306", "е", "ё", "Ё", "\u0308", "т", "Т", "ᲄ", "\u0301", " "},
    {"α", "Α", "ᾳ", "ᾷ", "ι", "\u0345", "\u0342", "\u1fbe", "σ", "ς", "Σ", "ΐ", "\u0344", "\u0323"},
    {"가", "각", "\u1100", "\u1161", "\u11a8", "ㄱ", "ㅏ", "\u1160", "a"},
    {"か", "が", "\u3099", "ｶ", "ﾞ", "カ", "ー", "漢", "\uf900", "\U0002f800", "\U000e0100", "a"},
    {"क", "\u093f", "\u093c", "\u0958", "\u094d", "\u200d", "น", "\u0e49", "\u0e33", "\u0f73"},
    {"ש", "\u05b8", "\u05c1", "\ufb2a", "ا", "أ", "\u064e", "\u0654", "ﷺ", "ص", " "},
    {" ", "  ", "\n", "\r\n", "\u00a0", "\u2000", "\u00ad", "\u200b", "\ufe0f", "a", "b", "´"},
    {"=", "≠", "\u0338", "™", "TM", "1", "\u20e3", "\ufe0f", "’", "'", "–", "-", "𝐚", "a", "_"},
    {"\xd0", "\xb0", "а", "\xff", "\xfe", "\xcc", "\x81", "\xe2\x80", "\u00ad", "\u0301", "a"}};

/// Every string over the alphabet with a length in [shortest, longest].
inline std::vector<std::string> all_strings(std::size_t shortest, std::size_t longest,
                                            std::string_view alphabet = "ab") {
  std::vector<std::string> strings{""};
  for (std::size_t i = 0; strings[i].size() < longest; ++i) {
    for (const char letter : alphabet) strings.push_back(strings[i] + letter);
  }
  std::erase_if(strings, [&](const std::string& s) { return s.size() < shortest; });
  return strings;
}

/// The sizes of a text's parts, if bit i of `cuts` cuts it at `first + i`.
inline std::vector<std::size_t> sizes_between(unsigned cuts, std::size_t bits, std::size_t first,
                                              std::size_t text_size) {
  std::vector<std::size_t> sizes;
  std::size_t done = 0;
  for (std::size_t i = 0; i < bits; ++i) {
    if ((cuts >> i & 1) != 0) sizes.push_back(first + i - std::exchange(done, first + i));
  }
  sizes.push_back(text_size - done);
  return sizes;
}

inline std::string repeat(std::string_view unit, std::size_t size) {
  std::string text;
  while (text.size() < size) text += unit;
  return text.substr(0, size);
}

inline std::string fibonacci(std::size_t size) {
  std::string text = "ab";
  for (std::size_t before = 1; text.size() < size;) {
    text += text.substr(0, std::exchange(before, text.size()));
  }
  return text.substr(0, size);
}

inline std::string thue_morse(std::size_t size) {
  std::string text;
  for (std::size_t i = 0; i < size; ++i) text += std::popcount(i) % 2 == 0 ? 'a' : 'b';
  return text;
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  /// In [low, high].
  std::size_t between(std::size_t low, std::size_t high) {
    return low + static_cast<std::size_t>(engine_() % (high - low + 1));
  }
  bool one_in(std::size_t times) { return between(1, times) == 1; }

  /// In [1, high], each order of magnitude equally likely.
  std::size_t size(std::size_t high) {
    return between(1,
                   std::max<std::size_t>(
                       1, high >> between(0, static_cast<std::size_t>(std::bit_width(high)) - 1)));
  }

  template <class Range>
  const auto& pick(const Range& range) {
    return range[between(0, std::size(range) - 1)];
  }

  std::string string(std::size_t size, std::string_view alphabet) {
    std::string text(size, '\0');
    for (char& letter : text) letter = pick(alphabet);
    return text;
  }

  /// Stretches of noise, runs and repeats, so that a search changes its strategy on the way.
  std::string text(std::size_t length) {
    using namespace std::string_view_literals;
    constexpr std::array alphabets{"ab"sv, "ACGT"sv, "\0\x80\xff\x7f"sv, "aAbB@`[{ _1"sv,
                                   "abcdefghijklmnopqrstuvwxyz \n"sv};
    const std::string_view alphabet = pick(alphabets);
    std::string text;
    while (text.size() < length) {
      const std::size_t stretch = size(length);
      switch (between(0, 5)) {
        case 0:
          text += repeat(string(size(40), alphabet), stretch);
          break;
        case 1:
          text += fibonacci(stretch);
          break;
        case 2:
          text += text.substr(between(0, text.size()), stretch);
          break;
        default:
          text += string(stretch, alphabet);
      }
    }
    return text.substr(0, length);
  }

  /// A piece of the text, sometimes with one byte changed.
  std::string piece(std::string_view text, std::size_t length) {
    length = std::min(length, text.size());
    std::string cut(text.substr(between(0, text.size() - length), length));
    if (one_in(4)) cut[between(0, length - 1)] = pick(text);
    return cut;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace inputs
