#include "commands/search/occurrences.hpp"

#include <algorithm>
#include <cassert>

#include "patterns/motifs.hpp"
#include "run/shared_search.hpp"

namespace cli {

Flags OccurrenceCommand::occurrence_flags(Flags output) {
  const Flags genomes{
      inputs_.fasta_flag(),
      {0, "both-strands", "",
       "With --fasta, also search for the reverse complements. T and U are then equal.",
       sets(rules_.both_strands)},
      {0, "degenerate", "",
       "With --fasta, read IUPAC codes in a pattern, so that R matches A or G, for example. T and "
       "U are then equal.",
       sets(rules_.degenerate)},
  };
  const Flags index{{0, "index", "FILE",
                     "Search the index FILE, made by 'occur index build'. Give no PATH with it.",
                     stores_once(index_path_)}};
  return search_flags({pattern_flags_.no_overlap_flag()}, std::move(output),
                      join(section("Genomes", genomes), section("Indexes", index)));
}

Status OccurrenceCommand::search_all(Operands operands) {
  inputs_.decoding.nucleotides = rules_.both_strands || rules_.degenerate;
  if (inputs_.decoding.nucleotides && !inputs_.decoding.fasta)
    throw UsageFailure("--{} needs --fasta", rules_.degenerate ? "degenerate" : "both-strands");
  if (index_path_) return with_index(*index_path_, [&] { return ask_index(operands); });
  return SearchCommand::search_all(std::move(operands));
}

void OccurrenceCommand::prepare() {
  rules_.has_flanks = !pattern_flags_.options.whole_words;  // -w must see a match's true ends.
  inputs_.decoding.fasta ? spellings_.emplace(patterns_, rules_) : spellings_.emplace(patterns_);
  occur::Options options = pattern_flags_.options;
  if (spellings_->flanks() > 0) options.mode = occur::Mode::all;  // see Matcher
  if (!index_counts_suffice()) finder_ = occur::Finder::any_of(spellings_->literals(), options);
}

void OccurrenceCommand::add_risks(Risks& risks) const {
  if (!inputs_.decoding.fasta) {
    risks.nucleotide_fasta = std::ranges::any_of(patterns_.all(), is_of_nucleotides);
    risks.protein_fasta = std::ranges::any_of(patterns_.all(), is_motif);
    return;
  }
  risks.degenerate_motif = !rules_.degenerate && has_degenerate_motif(patterns_);
  risks.motif_with_t = !inputs_.decoding.nucleotides && has_motif_with(patterns_, "Tt");
  risks.motif_with_u = !inputs_.decoding.nucleotides && has_motif_with(patterns_, "Uu");
}

Taken OccurrenceCommand::take_needed(const BlockMatches& matches) {
  if (!needs_only_yes_or_no()) return take(matches);
  return {matches.matcher.next().empty() ? 0U : 1U, matches.matcher.cursor()};
}

bool OccurrenceCommand::search(Job& job) {
  const std::uint64_t most = most_needed();
  SharedSearch shared(finder(), pattern_flags_.options.mode, whole_context(),
                      job.input.first_offset);
  BlockRule rule = needs_only_yes_or_no() ? BlockRule() : block_rule();
  rule.overlap = shared.cutting().overlap();
  rule.live |= most != unlimited;
  std::atomic<std::uint64_t> total = 0;
  const auto on_block = [&](const Block& block, Turn& turn, Workspace& workspace) {
    const bool is_limited = most != unlimited && !needs_only_yes_or_no();
    if (is_limited) turn.take();  // Under -m, earlier blocks decide how many are left.
    Matcher matcher(workspace.searcher(finder()), shared.cutting(), *spellings_,
                    pattern_flags_.options.mode);
    [[maybe_unused]] int searches = 0;
    Taken taken{};
    shared.search(block, turn, matcher, [&](auto claim) {
      ++searches;
      assert(searches == 1 || !matcher.can_tally());  // A tally cannot be undone.
      taken =
          take_needed({block, matcher, workspace.out, job.input.name, is_one_of_several(job.input),
                       is_limited ? most - total : most, job.out, claim});
      return taken.rest;
    });
    if (most != unlimited) turn.take();
    total += taken.count;
    assert(total <= most);
    if (total == most) turn.stop();
  };
  if (most > 0) job.each_block(rule, std::ref(on_block));
  if (!needs_only_yes_or_no())
    report_count(job.out, job.input.name, is_one_of_several(job.input), total);
  return total > 0;
}

}  // namespace cli
