// A sink turns matches into what `find` or `count` prints. It knows nothing of where they come
// from, nor of threads: it only writes drafts.
#pragma once

#include "input/block.hpp"
#include "patterns/matcher.hpp"
#include "run/draft.hpp"

namespace cli {

/// A file or a member of an archive, whether it is read now or was indexed.
struct Origin {
  std::string_view name;
  bool is_one_of_several;
};

struct BlockMatches {
  Origin origin;
  const Block& block;  // For JSON Lines, this is the block of the decoded values.
  Matcher& matcher;    // It is already started on the block.
  std::uint64_t most;
};

class MatchSink {
 public:
  enum class Detail : std::uint8_t { matches, count_of_each_input, count_of_each_pattern, total };

  struct Needs {
    /// How much the sink wants to know. An index can give counts without visiting the matches.
    Detail detail = Detail::matches;
    bool numbers_lines = false;
    /// Whether the results depend on what counts as a line end.
    bool shows_lines = false;
    /// How many bytes it looks at on each side of a match.
    std::size_t context = 0;
  };

  virtual ~MatchSink() = default;
  [[nodiscard]] virtual Needs needs() const = 0;

  /// Writes and counts up to `matches.most` matches, and returns where the search goes on.
  virtual occur::Cursor take(const BlockMatches& matches, Draft& draft) const = 0;

  /// Returns what is printed once an input has been searched.
  [[nodiscard]] virtual std::string summary(Origin /*origin*/, std::uint64_t /*count*/) const {
    return "";
  }
};

}  // namespace cli
