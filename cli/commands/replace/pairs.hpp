#pragma once

#include <occur/replacer.hpp>
#include <string>
#include <vector>

#include "patterns/list_file.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

/// The replacements to make: either each OLD with its NEW, or secrets that share one mask.
class PairList {
 public:
  explicit PairList(occur::Options options) : olds_(options) {}

  void add(const Pattern& old_text, const Pattern& new_text);
  /// Reads lines of OLD<tab>NEW. Any other list is read as two columns of CSV.
  void add(ListFile list);

  /// Each line is a secret.
  void add_secrets(ListFile list, const Pattern& mask);

  [[nodiscard]] occur::Replacer replacer(occur::Options options) const;
  [[nodiscard]] const PatternSet& olds() const { return olds_; }
  /// Returns the new text of each old one. For secrets it has a single entry, their mask.
  [[nodiscard]] const std::vector<std::string>& news() const { return news_; }
  [[nodiscard]] bool masks() const { return masks_; }
  /// Whether a new text needs escapes in a JSON string, though the old ones look like plain values.
  [[nodiscard]] bool would_break_json() const;
  [[nodiscard]] bool news_are_ascii() const;
  [[nodiscard]] bool news_are_utf8() const;

 private:
  void add_with_tabs(ListFile& list);
  void add_row(ListFile& list, std::string_view old_cell, std::string_view new_cell);

  PatternSet olds_;
  std::vector<std::string> news_;
  bool masks_ = false;
  // These two describe the list that is being read. `header_line_` is 0 unless its first row looks
  // like a header.
  std::size_t rows_of_list_ = 0;
  std::size_t header_line_ = 0;
};

}  // namespace cli
