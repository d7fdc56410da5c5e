// The definition of a match, written for clarity and sharing no code with the library.
#pragma once

#include <algorithm>
#include <cctype>
#include <occur/occur.hpp>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#ifdef OCCUR_TESTS_HAVE_ICU
#include "fold_oracle.hpp"
#endif

namespace occur {

inline std::ostream& operator<<(std::ostream& out, const Match& match) {
  return out << '[' << match.start << ',' << match.end << ")#" << match.pattern;
}

}  // namespace occur

namespace oracle {

using Patterns = std::vector<std::string>;
using Matches = std::vector<occur::Match>;

inline std::vector<std::size_t> starts(std::string_view text, std::string_view pattern) {
  std::vector<std::size_t> found;
  for (std::size_t start = 0; start < text.size(); ++start) {
    if (text.substr(start).starts_with(pattern)) found.push_back(start);
  }
  return found;
}

/// The characters beyond ASCII that the tests use. A row's letters are equal if case is ignored.
inline const std::vector<Patterns> letters{
    {"é", "É"}, {"р", "Р"}, {"а", "А"}, {"ѐ", "Ѐ"}, {"σ", "ς", "Σ"}, {"ⴀ", "Ⴀ"},
    {"𐐨", "𐐀"}, {"ᲄ", "ᲅ"}, {"т", "Т"}, {"ß"},      {"ẞ"},           {"İ"},
    {"ı"},      {"\u212a"}, {"\u017f"}, {"\u0301"}, {"٣"},           {"漢"}};
inline const Patterns non_letters{"€", "😀", "\u00a0", "²"};

inline bool is_ascii_word(char byte) {
  return byte == '_' || (byte > 0 && std::isalnum(byte) != 0);
}

inline bool is_whole_word(std::string_view before, std::string_view after) {
  if (!before.empty() && is_ascii_word(before.back())) return false;
  if (!after.empty() && is_ascii_word(after.front())) return false;
  return std::ranges::none_of(letters | std::views::join, [&](const std::string& letter) {
    return before.ends_with(letter) || after.starts_with(letter);
  });
}

inline bool starts_ignoring_case(std::string_view text, std::string_view pattern) {
  while (!pattern.empty() && !text.empty()) {
    const auto has = [](std::string_view string, const Patterns& row) {
      return std::ranges::any_of(row, [&](const std::string& l) { return string.starts_with(l); });
    };
    const auto row =
        (pattern[0] & 0xc0) != 0xc0
            ? letters.end()
            : std::ranges::find_if(letters, [&](const Patterns& r) { return has(pattern, r); });
    const auto lower = [](char byte) { return std::tolower(static_cast<unsigned char>(byte)); };
    if (row == letters.end() ? lower(text[0]) != lower(pattern[0]) : !has(text, *row)) return false;
    const std::size_t size = row == letters.end() ? 1 : row->front().size();
    text.remove_prefix(size);
    pattern.remove_prefix(size);
  }
  return pattern.empty();
}

inline bool occurs_at(std::string_view text, std::size_t start, std::string_view pattern,
                      occur::Options options) {
  const std::string_view rest = text.substr(start);
  return (options.ignore_case ? starts_ignoring_case(rest, pattern) : rest.starts_with(pattern)) &&
         (!options.whole_words ||
          is_whole_word(text.substr(0, start), rest.substr(pattern.size())));
}

/// `end_of(start, number)` gives the end of that pattern, if it occurs there.
Matches choose(std::size_t text_size, std::size_t patterns, occur::Mode mode, auto end_of) {
  Matches found;
  for (std::size_t start = 0; start < text_size;) {
    Matches here;
    for (std::size_t number = 0; number < patterns; ++number) {
      if (const auto end = end_of(start, number)) here.push_back({start, *end, number});
    }
    if (mode == occur::Mode::all || here.empty()) {
      std::ranges::sort(here);
      found.insert(found.end(), here.begin(), here.end());
      ++start;
      continue;
    }
    const bool longest = mode == occur::Mode::leftmost_longest;
    found.push_back(longest ? std::ranges::max(here, {}, &occur::Match::end) : here.front());
    start = found.back().end;
  }
  return found;
}

/// Without ICU, the oracle knows only Fold::letter_case, and only for ASCII.
inline Matches matches(std::string_view text, const Patterns& patterns, occur::Options options) {
#ifdef OCCUR_TESTS_HAVE_ICU
  if (options.fold != occur::Fold::none) {
    const fold_oracle::Search search(text, patterns, options);
    return choose(
        text.size(), patterns.size(), options.mode,
        [&](std::size_t start, std::size_t number) { return search.end_of(start, number); });
  }
#endif
  options.ignore_case |= options.fold == occur::Fold::letter_case;
  return choose(text.size(), patterns.size(), options.mode,
                [&](std::size_t start, std::size_t number) {
                  const bool occurs = occurs_at(text, start, patterns[number], options);
                  return occurs ? std::optional(start + patterns[number].size()) : std::nullopt;
                });
}

using Pairs = std::vector<std::pair<std::string, std::string>>;

inline std::string replaced(std::string_view text, const Pairs& pairs, occur::Options options) {
  Patterns olds;
  for (const auto& pair : pairs) olds.push_back(pair.first);
  if (options.mode == occur::Mode::all) options.mode = occur::Mode::leftmost_longest;
  std::string result;
  std::size_t done = 0;
  for (const occur::Match& match : matches(text, olds, options)) {
    (result += text.substr(done, match.start - done)) += pairs[match.pattern].second;
    done = match.end;
  }
  return result += text.substr(done);
}

/// The result of masking, and the number of masks in it.
inline std::pair<std::string, std::uint64_t> masked(std::string_view text, const Patterns& secrets,
                                                    std::string_view mask, occur::Options options) {
  options.mode = occur::Mode::all;
  std::vector<bool> covered(text.size());
  std::vector<bool> joined_to_previous(text.size());
  for (const occur::Match& match : matches(text, secrets, options)) {
    for (auto at = static_cast<std::size_t>(match.start); at < match.end; ++at) {
      covered[at] = true;
      if (at > match.start) joined_to_previous[at] = true;
    }
  }
  std::pair<std::string, std::uint64_t> result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (joined_to_previous[at]) continue;
    result.first += covered[at] ? mask : text.substr(at, 1);
    result.second += covered[at] ? 1U : 0U;
  }
  return result;
}

}  // namespace oracle
