// A pattern may have several spellings: on the other strand, or in the forms of --also. All go into
// one Finder. A spelling is one literal there, or a few if it has open positions, and each
// literal's number leads back to its spelling.
#pragma once

#include <cstdint>
#include <ranges>
#include <string>
#include <vector>

#include "patterns/pattern_set.hpp"
#include "patterns/spelling/forms.hpp"
#include "patterns/spelling/open_positions.hpp"

namespace cli {

struct SpellingRules {
  Forms also;
  /// Whether the patterns are FASTA motifs. Their literals are then in capitals, as are the
  /// sequences in an index.
  bool are_motifs = false;
  bool both_strands = false;
  bool degenerate = false;
  /// How the text writes T, if the sequences are nucleotides. An index may have U in its place.
  char thymine = 'T';
};

struct Spelling {
  std::uint32_t listed = 0;  // the pattern's number
  Form form = Form::plain;
  std::uint32_t size = 0;
  std::uint32_t atom_at = 0;
  std::uint32_t first_check = 0;
  std::uint32_t checks = 0;
};

class Spellings {
 public:
  /// It borrows the patterns. Literals are numbered in the order in which results of equal ranges
  /// are to come. A big-endian one follows its little-endian twin.
  explicit Spellings(const PatternSet& patterns, const SpellingRules& rules = {});

  /// Whether the literals are simply the patterns: each pattern has one spelling, itself, with no
  /// open position.
  [[nodiscard]] bool are_the_patterns() const { return are_the_patterns_; }
  /// Whether the Finder's results need a CheckedSearcher. They do if a literal's occurrence need
  /// not be a match, or if two literals may find the same match.
  [[nodiscard]] bool need_checks() const {
    return has_atoms_ || !checks_.empty() || may_nest_ || has_wide_forms();
  }
  /// Whether one spelling of a pattern may lie within another.
  [[nodiscard]] bool may_nest() const { return may_nest_; }
  [[nodiscard]] bool has_wide_forms() const { return rules_.also.contains(Form::utf16_le); }
  [[nodiscard]] bool has_forms() const { return !rules_.also.empty(); }
  [[nodiscard]] const SpellingRules& rules() const { return rules_; }

  [[nodiscard]] std::size_t size() const {
    return are_the_patterns_ ? patterns_.size() : spelling_numbers_.size();
  }
  [[nodiscard]] std::string_view literal(std::size_t number) const;
  [[nodiscard]] auto literals() const {
    return std::views::iota(std::size_t{0}, size()) |
           std::views::transform([this](std::size_t number) { return literal(number); });
  }

  [[nodiscard]] Spelling of(std::size_t literal) const {
    if (are_the_patterns_) return {static_cast<std::uint32_t>(literal)};
    return spellings_[spelling_numbers_[literal]];
  }
  [[nodiscard]] std::span<const Check> checks_of(const Spelling& spelling) const {
    return std::span(checks_).subspan(spelling.first_check, spelling.checks);
  }

  // The size of the longest spelling, and the most bytes that any spelling has before its literal.
  // Both are 0 if are_the_patterns() holds, since nothing needs them then.
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] std::size_t most_before_atom() const { return most_before_atom_; }

 private:
  void add_motif(std::uint32_t listed, Form form);
  void add_forms(std::uint32_t listed);
  void add_open(std::uint32_t listed, Form form, Positions positions);
  void add_exact(std::uint32_t listed, Form form, std::string_view literal,
                 std::span<const Check> checks = {});
  void add(Spelling spelling, std::span<const Check> checks);
  void add_literal(std::string_view literal);
  void require_room(std::size_t literals, std::size_t size) const;

  const PatternSet& patterns_;
  SpellingRules rules_;
  bool are_the_patterns_;
  bool has_atoms_ = false;
  bool may_nest_ = false;
  std::size_t longest_ = 0;
  std::size_t most_before_atom_ = 0;

  std::vector<Spelling> spellings_;
  std::vector<Check> checks_;
  occur::PackedStrings<std::int32_t> literals_;
  std::vector<std::uint32_t> spelling_numbers_;  // for each literal
};

}  // namespace cli
