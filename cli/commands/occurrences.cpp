#include "commands/occurrences.hpp"

#include "patterns/strands.hpp"
#include "run/relay.hpp"

namespace cli {

Flags OccurrenceCommand::occurrence_flags(Flags own) {
  return search_flags(join(
      Flags{
          wanted_.no_overlap_flag(),
          {0, "fasta", "",
           "Search the sequences of FASTA or FASTQ, across line wraps, in either case.",
           sets(inputs_.decoding.fasta)},
          {0, "both-strands", "", "With --fasta, search for the reverse complements too.",
           sets(both_strands_)},
      },
      std::move(own)));
}

void OccurrenceCommand::prepare() {
  if (both_strands_ && !inputs_.decoding.fasta) throw UsageFailure("--both-strands needs --fasta");
  if (inputs_.decoding.fasta && patterns_.bytes().find('\n') != std::string_view::npos) {
    throw Failure("a pattern holds a newline, which no sequence does");
  }
  const auto spelled = [&](std::size_t number) {
    return is_reversed(number) ? reverse_complement(patterns_[listed(number)])
                               : std::string(patterns_[number]);
  };
  finder_ = both_strands_
                ? occur::Finder::any_of(std::views::iota(std::size_t{0}, 2 * patterns_.size()) |
                                            std::views::transform(spelled),
                                        wanted_.options)
                : occur::Finder::any_of(patterns_.all(), wanted_.options);
}

std::uint64_t OccurrenceCommand::count_matches(Job& job) {
  const std::uint64_t most = most_needed();
  if (most == 0) return 0;
  const BlockRule rule{.margin = finder().margin(), .live = most != unlimited};
  Relay relay(job.input, rule, wanted_.options.mode);
  std::uint64_t total = 0;
  each_block(job, rule, [&](const Block& block, Turn& turn, Workspace& workspace) {
    occur::Scan& scan = workspace.scan(finder());
    relay.search(block, turn, scan, [&](const occur::Window& /*window*/, auto claim) {
      const std::uint64_t count = scan.count();
      claim();
      total += std::min(count, most - total);
      if (total == most) turn.stop();
      return scan.rest();
    });
  });
  return total;
}

}  // namespace cli
