// A motif has several spellings: on the other strand, and for each base that a code stands for.
// They all become literals for one Finder, and each leads back to its motif.
#pragma once

#include <cstdint>
#include <ranges>
#include <string>
#include <vector>

#include "patterns/pattern_set.hpp"

namespace cli {

struct MotifRules {
  bool both_strands = false;
  bool degenerate = false;
  /// Runs of N at a motif's ends are left out of its literals, and checked at each match.
  bool has_flanks = true;
  /// How the text writes T, if the sequences are nucleotides. An index may have U in its place.
  char thymine = 'T';
};

class Spellings {
 public:
  /// A motif on one strand.
  struct Form {
    std::size_t listed;  // the motif's number
    bool is_reversed = false;
    // The flanks: so many bases of any kind must come before and after the literal.
    std::size_t before = 0;
    std::size_t after = 0;
  };

  /// Each pattern is its only spelling. It borrows them.
  explicit Spellings(const PatternSet& patterns) : patterns_(&patterns) {}
  /// The literals are in capitals, as an index has sequences. Those of the forward strand come
  /// first.
  Spellings(const PatternSet& motifs, MotifRules rules);

  [[nodiscard]] std::size_t size() const {
    return patterns_ != nullptr ? patterns_->size() : form_numbers_.size();
  }
  [[nodiscard]] std::string_view literal(std::size_t number) const;
  [[nodiscard]] auto literals() const {
    return std::views::iota(std::size_t{0}, size()) |
           std::views::transform([this](std::size_t number) { return literal(number); });
  }

  [[nodiscard]] Form form_of(std::size_t literal) const {
    return patterns_ != nullptr ? Form{literal} : forms_[form_numbers_[literal]];
  }

  /// The most that the two flanks of a form have together.
  [[nodiscard]] std::size_t flanks() const { return flanks_; }

 private:
  void add(std::string_view codes, Form form, MotifRules rules, std::string_view motif);

  const PatternSet* patterns_ = nullptr;
  std::string bytes_;
  std::vector<std::uint32_t> bounds_{0};
  std::vector<std::uint32_t> form_numbers_;
  std::vector<Form> forms_;
  std::size_t flanks_ = 0;
};

}  // namespace cli
