#include "patterns/unescaped_search.hpp"

namespace cli {

void UnescapedSearch::start(const occur::Window& line) {
  decoded_.assign(line.bytes);
  searcher_.start({decoded_.text});
  offset_ = line.offset;
  as_written_ = as_decoded_ = {};
}

std::span<const occur::Match> UnescapedSearch::next(CheckedSearcher& written) {
  constexpr std::size_t batch_size = 256;
  for (batch_.clear(); batch_.size() < batch_size;) {
    if (as_written_.empty()) as_written_ = written.next();
    if (as_decoded_.empty()) as_decoded_ = searcher_.next();
    if (as_written_.empty() && as_decoded_.empty()) break;
    occur::Match match{};
    if (!as_decoded_.empty()) {
      const auto [start, end, pattern] = as_decoded_.front();
      const occur::Range spelled = decoded_.map.original_of({start, end});
      match = {offset_ + spelled.begin, offset_ + spelled.end, pattern};
    }
    if (as_written_.empty() || (!as_decoded_.empty() && comes_before(match, as_written_.front()))) {
      as_decoded_ = as_decoded_.subspan(1);
    } else {
      match = as_written_.front();
      as_written_ = as_written_.subspan(1);
    }
    if (is_new(match)) batch_.push_back(match);
  }
  return batch_;
}

bool UnescapedSearch::comes_before(const occur::Match& one, const occur::Match& other) const {
  if (one.start != other.start) return one.start < other.start;
  if (one.end != other.end) return (one.end < other.end) == (query_.mode == occur::Mode::all);
  return query_.spellings.of(one.pattern).listed < query_.spellings.of(other.pattern).listed;
}

/// Whether the other reading has not given this match already. The two readings may find the same
/// match with one end apart by a backslash, as `/a` is in `\/a`.
bool UnescapedSearch::is_new(const occur::Match& match) {
  if (query_.mode != occur::Mode::all) {
    if (match.start < covered_) return false;
    covered_ = match.end;
    return true;
  }
  const auto [latest, is_first] =
      latest_.try_emplace(query_.spellings.of(match.pattern).listed, match);
  if (!is_first && (latest->second.start == match.start || latest->second.end == match.end))
    return false;
  latest->second = match;
  return true;
}

}  // namespace cli
