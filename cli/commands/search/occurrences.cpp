#include "commands/search/occurrences.hpp"

#include <algorithm>

#include "patterns/motifs.hpp"

namespace cli {
namespace {

/// Stands in for the command's sink under -q, -l and -L.
class FirstMatch final : public MatchSink {
 public:
  [[nodiscard]] Needs needs() const override { return {}; }

  occur::Cursor take(const BlockMatches& matches, Draft& draft) const override {
    draft.count = matches.matcher.next().empty() ? 0 : 1;
    return matches.matcher.cursor();
  }
};

}  // namespace

Flags OccurrenceSearch::flags(Flags output) {
  const Flags genomes{
      search_.inputs.fasta_flag(),
      {0, "both-strands", "", "With --fasta, add the reverse complements.",
       sets(rules_.both_strands)},
      {0, "degenerate", "", "With --fasta, let IUPAC codes stand for their bases.",
       sets(rules_.degenerate)},
  };
  const Flags index{{0, "index", "FILE",
                     "Search an index, or a directory of them, in place of PATH. It repeats.",
                     appends(index_paths_)}};
  return search_.flags({search_.pattern_flags.no_overlap_flag()}, std::move(output),
                       join(section("Genomes", genomes), section("Indexes", index)));
}

void OccurrenceSearch::take_patterns(Operands& operands) {
  if (!index_paths_.empty()) adopt_form(indexed_.emplace(index_paths_));
  search_.take_patterns(operands);
  Decoding& decoding = search_.inputs.decoding;
  decoding.nucleotides = rules_.both_strands || rules_.degenerate;
  if (decoding.nucleotides && !decoding.fasta)
    throw UsageFailure("--{} needs --fasta", rules_.degenerate ? "degenerate" : "both-strands");
  if (indexed_ && !operands.empty())
    throw UsageFailure("--index stands in place of paths, so '{}' is too much", operands.front());
}

void OccurrenceSearch::feed(const MatchSink& sink, Operands operands) {
  static const FirstMatch first_match;
  sink_ = search_.needs_only_yes_or_no() ? &first_match : &sink;
  needs_ = sink_->needs();
  needs_.shows_lines = sink.needs().shows_lines;
  if (needs_.detail == MatchSink::Detail::count_of_each_pattern)
    counts_ = std::vector<std::atomic<std::uint64_t>>(search_.patterns.size());
  indexed_ ? ask_index(*indexed_) : search_files(std::move(operands));
}

const Query& OccurrenceSearch::prepare_query() {
  return query_.emplace(spellings(), search_.pattern_flags.options, needs_.context);
}

void OccurrenceSearch::add_risks(Risks& risks) const {
  const PatternSet& patterns = search_.patterns;
  const Decoding& decoding = search_.inputs.decoding;
  if (decoding.records) return;
  if (!decoding.fasta) {
    risks.nucleotide_fasta = std::ranges::any_of(patterns.all(), is_of_nucleotides);
    risks.protein_fasta = std::ranges::any_of(patterns.all(), is_motif);
    return;
  }
  risks.degenerate_motif = !rules_.degenerate && has_degenerate_motif(patterns);
  risks.motif_with_t = !decoding.nucleotides && has_motif_with(patterns, "Tt");
  risks.motif_with_u = !decoding.nucleotides && has_motif_with(patterns, "Uu");
}

void OccurrenceSearch::commit(const Draft& draft, OrderedOutput::Slot& out) {
  if (!draft.out.empty()) out.print(draft.out);
  for (const std::size_t number : draft.patterns)
    counts_[spellings().of(number).listed].fetch_add(1, std::memory_order_relaxed);
}

void OccurrenceSearch::add_counts(std::span<const std::uint64_t> counts) {
  for (std::size_t number = 0; !counts_.empty() && number < counts.size(); ++number)
    counts_[spellings().of(number).listed] += counts[number];
}

void OccurrenceSearch::add_tallies(const Workspace& workspace) {
  if (!counts_.empty() && workspace.last_searcher) add_counts(workspace.last_searcher->tallies());
}

void OccurrenceSearch::end_input(Origin origin, std::uint64_t count, OrderedOutput::Slot& out) {
  if (count > 0) total_ += count;
  if (const std::string line = sink_->summary(origin, count); !line.empty()) out.print(line);
}

}  // namespace cli
