#include "patterns/spellings.hpp"

#include <algorithm>
#include <occur/match.hpp>

#include "patterns/motifs.hpp"
#include "patterns/notation.hpp"

namespace cli {
namespace {

/// This limit allows for nine Ns within a motif, which make 262,144 literals for each strand.
constexpr std::size_t most_added_literals = std::size_t{1} << 21;
/// A flank is checked at each match, so its length is a factor of the time.
constexpr std::size_t longest_flank = 1000;

}  // namespace

Spellings::Spellings(const PatternSet& motifs, MotifRules rules) {
  for (const bool is_reversed : {false, true}) {
    for (std::size_t number = 0; number < motifs.size() && (rules.both_strands || !is_reversed);
         ++number) {
      const std::string capitals = in_capitals(motifs[number]);
      add(is_reversed ? reverse_complement(capitals) : capitals, {number, is_reversed}, rules,
          motifs[number]);
    }
  }
}

void Spellings::add(std::string_view codes, Form form, MotifRules rules, std::string_view motif) {
  if (rules.degenerate && rules.has_flanks) {
    form.before = std::min({codes.find_first_not_of('N'), codes.size() - 1, longest_flank});
    codes.remove_prefix(form.before);
    form.after = std::min(
        {codes.size() - (codes.find_last_not_of('N') + 1), codes.size() - 1, longest_flank});
    codes.remove_suffix(form.after);
    flanks_ = std::max(flanks_, form.before + form.after);
  }
  forms_.push_back(form);

  std::string literal(codes);
  std::vector<std::pair<std::size_t, std::string>> choices;  // where there are several letters
  std::size_t count = 1;
  for (std::size_t at = 0; at < codes.size() && (rules.degenerate || rules.both_strands); ++at) {
    std::string letters(rules.degenerate || codes[at] == 'U' ? bases_of(codes[at])
                                                             : codes.substr(at, 1));
    if (letters.empty())
      throw Failure("--degenerate: '{}' is no nucleotide code, in '{}'", codes[at], excerpt(motif));
    if (letters.back() == 'T') letters.back() = rules.thymine;
    literal[at] = letters.front();
    count *= letters.size();
    if (size() + count - forms_.size() > most_added_literals) {
      throw Failure(
          "with '{}', the motifs pass the limit of {} spellings; only the runs of N at their ends "
          "need none",
          excerpt(motif), most_added_literals);
    }
    if (letters.size() > 1) choices.emplace_back(at, std::move(letters));
  }
  if (count > (occur::max_pattern_bytes - bytes_.size()) / literal.size())
    throw Failure("the motifs' spellings pass the limit of {} MiB in total",
                  occur::max_pattern_bytes >> 20);

  for (std::size_t number = 0; number < count; ++number) {  // each digit of it picks one letter
    for (std::size_t digits = number; const auto& [at, letters] : choices) {
      literal[at] = letters[digits % letters.size()];
      digits /= letters.size();
    }
    bounds_.push_back(static_cast<std::uint32_t>((bytes_ += literal).size()));
    form_numbers_.push_back(static_cast<std::uint32_t>(forms_.size() - 1));
  }
}

std::string_view Spellings::literal(std::size_t number) const {
  if (patterns_ != nullptr) return (*patterns_)[number];
  return std::string_view(bytes_).substr(bounds_[number], bounds_[number + 1] - bounds_[number]);
}

}  // namespace cli
