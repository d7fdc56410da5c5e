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
  /// It borrows the pairs.
  Substitution(const Pairs& pairs, occur::Options options, const Forms& also = {});
  Substitution(const Substitution&) = delete;
  Substitution& operator=(const Substitution&) = delete;
  ~Substitution() = default;

  [[nodiscard]] const Query& query() const { return query_; }
  /// A wide match gets a wide mask.
  [[nodiscard]] std::string_view new_text_of(const occur::Match& match) const;

  /// Writes the text that the matcher's search passes, with its replacements, and returns where the
  /// search goes on. The matcher has just been started on the block, with that searcher.
  occur::Cursor write(const Block& block, Matcher& matcher, occur::Searcher& searcher,
                      Draft& draft) const;

 private:
  occur::Cursor splice(const Block& block, Matcher& matcher, Draft& draft) const;

  const Pairs& pairs_;
  Spellings spellings_;
  /// It is faster, but serves only if each old text is its own literal.
  std::optional<occur::Replacer> replacer_;
  Query query_;
  std::string mask_le_;
  std::string mask_be_;
};

}  // namespace cli
