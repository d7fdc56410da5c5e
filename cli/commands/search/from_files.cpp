// `find` and `count` on files, whose blocks the threads share.
#include <cassert>

#include "commands/search/occurrences.hpp"
#include "run/block_search.hpp"

namespace cli {

void OccurrenceSearch::search_files(Operands operands) {
  search_.spell_patterns(rules_);
  prepare_query();
  Risks risks = search_.risks(needs_.shows_lines);
  if (!search_.inputs.decoding.raw) add_risks(risks);
  search_.each_input(std::move(operands), risks, [&](Job& job) { return search_file(job); })
      .each_workspace([&](const Workspace& workspace) { add_tallies(workspace); });
}

bool OccurrenceSearch::search_file(Job& job) {
  const std::uint64_t most = search_.most_needed();
  const Origin origin{job.input.name, search_.is_one_of_several(job.input)};
  BlockSearch shared(query_->cutting, query_->mode, job.input.first_offset);
  std::atomic<std::uint64_t> total = 0;
  const auto on_block = [&](const Block& block, Turn& turn, Workspace& workspace) {
    const bool is_limited = most != unlimited && !search_.needs_only_yes_or_no();
    if (is_limited) turn.take();  // Under -m, earlier blocks decide how many are left.
    Matcher matcher(*query_, workspace.searcher(query_->finder), documents_of(block));
    const BlockMatches matches{origin, documents_of(block), matcher,
                               is_limited ? most - total : most};
    std::uint64_t count = 0;
    shared.search(
        block, turn, workspace, matcher, [&](Draft& draft) { return sink_->take(matches, draft); },
        [&](const Draft& draft) {
          assert(draft.out.empty() || turn.has_come());
          commit(draft, job.out);
          count += draft.count;
        });
    if (most != unlimited) turn.take();
    total += count;
    assert(total <= most);
    if (total == most) turn.stop();
  };
  const BlockRule rule{.overlap = query_->cutting.overlap(),
                       .numbers_lines = needs_.numbers_lines,
                       .live = needs_.detail == MatchSink::Detail::matches || most != unlimited};
  if (most > 0) job.each_block(rule, std::ref(on_block));
  end_input(origin, total, job.out);
  return total > 0;
}

}  // namespace cli
