// What `find` and `count` have in common: their results are occurrences, not lines.
#pragma once

#include "commands/search.hpp"

namespace cli {

class OccurrenceCommand : public SearchCommand {
 protected:
  /// With a command's `own` in their place.
  Flags occurrence_flags(Flags own);

  void prepare() override;
  [[nodiscard]] bool offers_fasta() const final { return true; }

  /// Counts the input's matches, as many as are needed.
  std::uint64_t count_matches(Job& job);

  /// The Finder has the patterns, then under --both-strands their reverse complements.
  [[nodiscard]] bool is_reversed(std::size_t number) const { return number >= patterns_.size(); }
  [[nodiscard]] std::size_t listed(std::size_t number) const {
    return is_reversed(number) ? number - patterns_.size() : number;
  }

 private:
  bool both_strands_ = false;
};

}  // namespace cli
