// A line of JSON Lines that is not JSON may or may not mean its backslashes as escapes. So it is
// searched both ways, and the matches are merged.
#pragma once

#include <unordered_map>
#include <vector>

#include "input/splitters/json/spelling.hpp"
#include "patterns/checked_searcher.hpp"

namespace cli {

class UnescapedSearch {
 public:
  explicit UnescapedSearch(const Query& query) : query_(query), literals_(query.finder) {}
  UnescapedSearch(const UnescapedSearch&) = delete;
  UnescapedSearch& operator=(const UnescapedSearch&) = delete;
  ~UnescapedSearch() = default;

  /// Lines must come in the order of their offsets.
  void start(const occur::Window& line);

  /// As Searcher::next(), for the matches of both readings, with the offsets of the line as it is
  /// written. `written` has been started on that line.
  std::span<const occur::Match> next(CheckedSearcher& written);

 private:
  [[nodiscard]] bool comes_before(const occur::Match& one, const occur::Match& other) const;
  bool is_new(const occur::Match& match);

  const Query& query_;
  occur::Searcher literals_;
  CheckedSearcher searcher_{query_, literals_};
  Unescaped decoded_;
  std::uint64_t offset_ = 0;

  std::span<const occur::Match> as_written_;
  std::span<const occur::Match> as_decoded_;
  std::vector<occur::Match> batch_;
  std::uint64_t covered_ = 0;
  std::unordered_map<std::size_t, occur::Match> latest_;  // for each pattern
};

}  // namespace cli
