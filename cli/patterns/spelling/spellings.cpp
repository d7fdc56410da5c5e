#include "patterns/spelling/spellings.hpp"

#include <algorithm>
#include <occur/find.hpp>
#include <occur/match.hpp>

#include "patterns/motifs.hpp"
#include "patterns/notation.hpp"

namespace cli {
namespace {

/// The letter of an escape has one case, even under -i: `\N` is no newline.
std::vector<Check> checks_of_escapes(std::string_view json) {
  std::vector<PatternPosition> positions(json.size());
  for (std::size_t at = 0; at < json.size(); ++at) {
    if (json[at] != '\\') continue;
    ++at;
    positions[at] = {.mask = 0xff, .value = static_cast<std::uint8_t>(json[at])};
  }
  std::vector<Check> checks = checks_of(positions);
  limit_checks(checks.size(), json);
  return checks;
}

bool are_nested(std::string_view one, std::string_view other, bool ignore_case) {
  if (one.size() < other.size()) std::swap(one, other);
  if (ignore_case) return occur::count(occur::fold_case(one), occur::fold_case(other)) > 0;
  return one.size() > other.size() && occur::count(one, other) > 0;
}

}  // namespace

Spellings::Spellings(const PatternSet& patterns, const SpellingRules& rules)
    : patterns_(patterns),
      rules_(rules),
      are_the_patterns_(!rules.are_motifs && !has_forms() && !patterns.has_open_positions()) {
  if (are_the_patterns_) return;
  for (std::uint32_t listed = 0; listed < patterns.size(); ++listed) {
    if (rules.are_motifs) {
      add_motif(listed, Form::plain);
    } else if (const std::string_view mask = patterns.mask_of(listed); !mask.empty()) {
      add_open(listed, Form::plain, positions_of_bytes(patterns[listed], mask));
    } else {
      add_forms(listed);
    }
  }
  for (std::uint32_t listed = 0; listed < patterns.size() && rules.both_strands; ++listed)
    add_motif(listed, Form::other_strand);
}

void Spellings::add_motif(std::uint32_t listed, Form form) {
  std::string motif = in_capitals(patterns_[listed]);
  if (!rules_.degenerate && !rules_.both_strands) return add_exact(listed, form, motif);
  if (const auto odd = std::ranges::find(motif, "", bases_of); odd != motif.end()) {
    throw Failure("--{}: '{}' is no nucleotide code, in '{}'",
                  rules_.degenerate ? "degenerate" : "both-strands", *odd,
                  excerpt(patterns_[listed]));
  }
  if (form == Form::other_strand) motif = reverse_complement(motif);
  std::ranges::replace(motif, 'U', 'T');
  if (rules_.degenerate && motif.find_first_not_of("ACGT") != std::string::npos)
    return naming(excerpt(patterns_[listed]),
                  [&] { add_open(listed, form, positions_of_motif(motif)); });
  add_exact(listed, form, motif);
}

void Spellings::add_forms(std::uint32_t listed) {
  const std::string_view pattern = patterns_[listed];
  add_exact(listed, Form::plain, pattern);
  const std::size_t first = size() - 1;
  for (const Form form : rules_.also) {
    for (const std::string& spelled : spelled_in(form, pattern)) {
      const auto known = literals() | std::views::drop(first);
      if (std::ranges::find(known, spelled) != known.end()) continue;
      may_nest_ = may_nest_ || std::ranges::any_of(known, [&](std::string_view other) {
                    return are_nested(spelled, other, patterns_.ignores_case());
                  });
      const bool minds_escapes = form == Form::json && patterns_.ignores_case();
      add_exact(listed, form, spelled,
                minds_escapes ? checks_of_escapes(spelled) : std::vector<Check>());
    }
  }
}

void Spellings::add_open(std::uint32_t listed, Form form, Positions positions) {
  // A long run of one base with a few codes in it is expanded whole, rather than refused.
  const SearchPlan plan(positions, rules_.are_motifs ? std::size_t{1} << 21 : 1);
  require_room(plan.literals, plan.atom.size());
  has_atoms_ |= plan.atom.size() < positions.size();
  add({listed, form, static_cast<std::uint32_t>(positions.size()),
       static_cast<std::uint32_t>(plan.atom_at)},
      plan.checks);
  each_literal(plan.atom, [&](std::string_view literal) { add_literal(literal); });
}

void Spellings::add_exact(std::uint32_t listed, Form form, std::string_view literal,
                          std::span<const Check> checks) {
  require_room(1, literal.size());
  add({listed, form, static_cast<std::uint32_t>(literal.size())}, checks);
  add_literal(literal);
}

void Spellings::add(Spelling spelling, std::span<const Check> checks) {
  spelling.first_check = static_cast<std::uint32_t>(checks_.size());
  spelling.checks = static_cast<std::uint32_t>(checks.size());
  spellings_.push_back(spelling);
  checks_.insert(checks_.end(), checks.begin(), checks.end());
  longest_ = std::max<std::size_t>(longest_, spelling.size);
  most_before_atom_ = std::max<std::size_t>(most_before_atom_, spelling.atom_at);
}

void Spellings::add_literal(std::string_view literal) {
  literals_.add(literal);
  if (rules_.thymine != 'T')
    std::ranges::replace(std::span(literals_.bytes).last(literal.size()), 'T', rules_.thymine);
  spelling_numbers_.push_back(static_cast<std::uint32_t>(spellings_.size() - 1));
}

void Spellings::require_room(std::size_t literals, std::size_t size) const {
  if (literals > (occur::max_pattern_bytes - literals_.bytes.size()) / size)
    throw Failure("the patterns' spellings pass the limit of {} MiB in total",
                  occur::max_pattern_bytes >> 20);
}

std::string_view Spellings::literal(std::size_t number) const {
  return are_the_patterns_ ? patterns_[number] : literals_[number];
}

}  // namespace cli
