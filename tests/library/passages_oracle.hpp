// Shared and repeated passages by their definitions, and texts that have many.
#pragma once

#include <gtest/gtest.h>

#include <occur/occur.hpp>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "inputs.hpp"
#include "unicode/words.hpp"
#ifdef OCCUR_TESTS_HAVE_ICU
#include "fold_oracle.hpp"
#endif

namespace passages_oracle {

using Documents = std::vector<std::string>;

/// A character, or under a fold a cluster.
struct Unit {
  std::size_t begin;
  std::size_t end;
  std::string key;
};

inline std::vector<Unit> units_of(const std::string& text, occur::Fold fold) {
  std::vector<Unit> units;
#ifdef OCCUR_TESTS_HAVE_ICU
  if (fold != occur::Fold::none) {
    fold_oracle::Clusters(text, fold).each([&](const auto&... parts) {
      units.push_back({parts...});
    });
    return units;
  }
#endif
  EXPECT_EQ(fold, occur::Fold::none);
  for (std::size_t at = 0; at < text.size(); at = units.back().end) {
    const std::size_t size = occur::utf8::first_character(std::string_view(text).substr(at)).size;
    units.push_back({at, at + size, text.substr(at, size)});
  }
  return units;
}

/// Row, start, end, count, source and offset.
using Passage = std::array<std::uint64_t, 6>;

struct Shared {
  std::vector<Passage> passages;
  std::vector<std::uint64_t> sources;
};

inline Shared shared(const Documents& texts, const Documents& corpus,
                     occur::SharedOptions options) {
  Documents keys;
  std::vector<std::vector<std::size_t>> origins;  // of each byte of the keys
  for (const std::string& document : corpus) {
    keys.emplace_back();
    origins.emplace_back();
    for (const Unit& unit : units_of(document, options.fold)) {
      keys.back() += unit.key;
      while (origins.back().size() < keys.back().size())
        origins.back().push_back(options.fold == occur::Fold::none ? origins.back().size()
                                                                   : unit.begin);
    }
  }
  Shared result;
  std::set<std::uint64_t> sources;
  for (std::size_t row = 0; row < texts.size(); ++row) {
    const std::vector<Unit> units = units_of(texts[row], options.fold);
    std::size_t furthest = 0;
    for (std::size_t first = 0; first < units.size(); ++first) {
      std::string key;
      std::size_t last = first;
      const auto occurs = [](const std::string& part) {
        return [part](const std::string& whole) { return whole.find(part) != std::string::npos; };
      };
      for (; last < units.size() && std::ranges::any_of(keys, occurs(key + units[last].key));
           ++last) {
        const bool was_short = key.size() < options.min_length;
        key += units[last].key;
        for (std::size_t i = 0; was_short && key.size() >= options.min_length && i < keys.size();
             ++i) {
          if (occurs(key)(keys[i])) sources.insert(i);
        }
      }
      if (key.size() < options.min_length || last <= furthest) continue;
      furthest = last;
      Passage& passage =
          result.passages.emplace_back(Passage{row, units[first].begin, units[last - 1].end});
      for (std::size_t i = 0; i < keys.size(); ++i) {
        for (auto at = keys[i].find(key); at != std::string::npos; at = keys[i].find(key, at + 1)) {
          if (passage[3]++ == 0) std::tie(passage[4], passage[5]) = std::tie(i, origins[i][at]);
        }
      }
    }
  }
  result.sources.assign(sources.begin(), sources.end());
  return result;
}

/// Document, start and end.
using Repeated = std::array<std::uint64_t, 3>;

inline std::vector<Repeated> repeated(const Documents& corpus, std::size_t length,
                                      bool whole_words) {
  std::vector<Repeated> ranges;
  std::set<std::string_view> seen;
  for (std::size_t number = 0; number < corpus.size(); ++number) {
    const std::string& text = corpus[number];
    std::vector<char> is_repeated(text.size() + 1);
    for (std::size_t start = 0; start + length <= text.size(); ++start) {
      if (!seen.insert(std::string_view(text).substr(start, length)).second)
        std::fill_n(&is_repeated[start], length, 1);
    }
    std::set<std::size_t> edges{text.size()};
    bool follows_word = false;
    for (const Unit& unit : units_of(text, occur::Fold::none)) {
      const bool is_word =
          occur::unicode::is_word_character(occur::utf8::first_character(unit.key).code);
      if (!std::exchange(follows_word, is_word) || !is_word || !whole_words)
        edges.insert(unit.begin);
    }
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
      for (end = begin; is_repeated[end] != 0;) ++end;
      const std::size_t first = *edges.lower_bound(begin);
      const std::size_t last = *std::prev(edges.upper_bound(end));
      if (first < last) ranges.push_back({number, first, last});
    }
  }
  return ranges;
}

/// Documents that are cut from one stock of noise, runs and repeats, so that they share much.
inline Documents related_documents(inputs::Random& random, const std::string& stock,
                                   std::size_t total) {
  Documents documents(random.size(40));
  for (std::string& document : documents) {
    for (const std::size_t size = random.size(total) - 1; document.size() < size;)
      document += random.piece(stock, random.size(size));
    total = std::max<std::size_t>(8, total - std::min(total, document.size()));
  }
  return documents;
}

inline std::string stock_of(inputs::Random& random, std::size_t size) {
  std::string stock;
  if (random.one_in(2)) return random.text(size);
  if (random.one_in(8)) {
    for (int byte = 0; byte < 256; ++byte) stock += static_cast<char>(byte);
    return stock + random.string(size / 8, stock);
  }
  const std::vector<std::string>& script = random.pick(inputs::scripts);
  while (stock.size() < size) stock += random.one_in(9) ? " " : random.pick(script);
  return stock;
}

}  // namespace passages_oracle
