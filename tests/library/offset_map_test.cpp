#include <gtest/gtest.h>

#include <occur/offset_map.hpp>
#include <vector>
#include "offset_map_internals.hpp"

namespace {

/// Every text of five pieces, each copied, shrunk, grown or dropped, against a map of each byte.
TEST(OnceOffsetMap, GivesTheShortestSpellingOfEveryRange) {
  struct Piece {
    std::uint64_t original;
    std::uint64_t derived;
  };
  const std::vector<Piece> pieces{{1, 1}, {3, 1}, {1, 3}, {2, 2}, {2, 0}};
  occur::OffsetMap map;
  for (std::size_t code = 0; code < 5 * 5 * 5 * 5 * 5; ++code) {
    map.clear();
    std::vector<occur::Range> spellings;
    std::uint64_t at = 0;
    for (std::size_t digits = code, count = 0; count < 5; digits /= 5, ++count) {
      const auto [original, derived] = pieces[digits % 5];
      if (digits % 5 != 0)
        map.add({at, at + original}, {spellings.size(), spellings.size() + derived});
      spellings.insert(spellings.end(), derived, {at, at + original});
      at += original;
    }
    for (std::size_t begin = 0; begin < spellings.size(); ++begin) {
      for (std::size_t end = begin + 1; end <= spellings.size(); ++end) {
        const occur::Range wanted{spellings[begin].begin, spellings[end - 1].end};
        ASSERT_EQ(map.original_of({begin, end}), wanted) << code;
      }
      std::size_t place = code % 7;
      occur::detail::OffsetMapInternals::drop_before(map, begin);
      ASSERT_EQ(map.piece_at(begin, place).original, spellings[begin]) << code;
    }
  }
}

}  // namespace
