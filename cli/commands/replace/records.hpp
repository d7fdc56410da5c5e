// `replace` in JSON Lines. A match is found in a decoded value, and the bytes that spell it are
// replaced. All other bytes of the record stay as they are.
#pragma once

#include "commands/replace/pairs.hpp"
#include "patterns/matcher.hpp"
#include "run/draft.hpp"

namespace cli {

class RecordReplacer {
 public:
  /// Throws unless all texts are UTF-8, since anything else could break a record.
  explicit RecordReplacer(const Pairs& pairs);

  /// Writes the block's lines with their replacements. The matcher has been started on its values.
  /// Returns the number of the first line that is not JSON, and was left with a match in it.
  std::optional<std::uint64_t> replace(const Block& block, Matcher& matcher, Draft& draft) const;

 private:
  bool masks_;
  std::vector<std::string> escaped_news_;
};

}  // namespace cli
