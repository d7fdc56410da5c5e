// What a search is asked to look for.
#pragma once

#include <occur/match.hpp>
#include <string>
#include <vector>

#include "input/input.hpp"
#include "options/command.hpp"
#include "patterns/notation.hpp"
#include "patterns/pattern_set.hpp"
#include "patterns/spelling/forms.hpp"

namespace cli {

class PatternFlags {
 public:
  Flags flags();
  Flag no_overlap_flag();

  /// The patterns of -e and -f, or else the first operand, which it removes.
  PatternSet take(Operands& operands, const Decoding& decoding) const;
  [[nodiscard]] bool reads_standard_input() const;

  Notation notation = Notation::plain;
  occur::Options options;
  Forms also;

 private:
  struct Given {
    std::string value;
    bool is_file;
  };
  std::vector<Given> given_;
};

Flag whole_words_flag(occur::Options& options);
Flag fold_flag(occur::Options& options);
/// Refuses the flags that do not go with a fold.
void check_fold(occur::Fold fold, const Decoding& decoding);
Flag ignore_case_flag(occur::Options& options, char letter);

}  // namespace cli
