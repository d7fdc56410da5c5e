// What `replace` looks for, and what it writes for each match.
#pragma once

#include <occur/replacer.hpp>
#include <optional>

#include "commands/replace/pairs.hpp"
#include "patterns/matcher.hpp"
#include "run/draft.hpp"

namespace cli {

class Substitution {
 public:
  /// It borrows the pairs. `in_records` says that the inputs are JSON Lines, so that the new texts
  /// get the escapes of a JSON string.
  Substitution(const PairList& pairs, occur::Options options, const Forms& also, bool in_records);
  Substitution(const Substitution&) = delete;
  Substitution& operator=(const Substitution&) = delete;
  ~Substitution() = default;

  [[nodiscard]] const Query& query() const { return query_; }
  [[nodiscard]] bool is_for_records() const { return is_for_records_; }

  /// Writes the block's text with its replacements, and returns the cursor for the next block. The
  /// matcher must have just been started on the block, and must use that searcher.
  occur::Cursor write(const Block& block, Matcher& matcher, occur::Searcher& searcher,
                      Draft& draft) const;

  /// The same for a block of JSON Lines, on whose values the matcher has been started. Returns the
  /// number of the first line that is not JSON, and was left with a match in it.
  std::optional<std::uint64_t> write_records(const Block& block, Matcher& matcher,
                                             Draft& draft) const;

 private:
  [[nodiscard]] std::string_view new_text_of(const occur::Match& match) const;
  occur::Cursor splice(const Block& block, Matcher& matcher, Draft& draft) const;

  const PairList& pairs_;
  Spellings spellings_;
  /// The library's Replacer is faster than splice(), but knows nothing of other spellings or open
  /// positions. It exists only if the old texts have neither.
  std::optional<occur::Replacer> replacer_;
  Query query_;
  bool is_for_records_;
  std::vector<std::string> escaped_news_;
  // A secret that is found in UTF-16 gets its mask in UTF-16 too, in the same byte order.
  std::string mask_le_;
  std::string mask_be_;
};

}  // namespace cli
