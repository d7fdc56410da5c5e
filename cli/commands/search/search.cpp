#include "commands/search/search.hpp"

#include <cstdlib>

#include "options/help.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "patterns/lazy_finder.hpp"
#include "patterns/lookalikes.hpp"

namespace cli {

Status SearchCommand::run(Operands operands) {
  if (wants_version_) {
    console::print(version_line());
    return success;
  }
  inputs_.decoding.raw |= pattern_flags_.notation == Notation::hex;
  inputs_.check();
  pattern_flags_.options.ignore_case |= inputs_.decoding.fasta;
  patterns_ = pattern_flags_.take(operands, inputs_.decoding);
  return search_all(std::move(operands));
}

Status SearchCommand::search_all(Operands operands) {
  const bool recurses =
      (is_recursive_ || inputs_.selection.follows_links) && operands.empty() && !inputs_.has_list();
  Paths paths = inputs_.paths(std::move(operands), recurses ? CurrentDirectory::without_input
                                                            : CurrentDirectory::at_a_terminal);
  if (pattern_flags_.reads_standard_input() && paths.read_standard_input()) {
    throw UsageFailure("standard input cannot hold both the patterns and the text");
  }
  if (recurses && paths.read_standard_input() && gives_hints())
    console::message(
        "searching standard input, since no path was given; add . for the current directory");
  several_inputs_ = paths.are_several();
  if (gives_hints()) inputs_.decoding.patterns = lazy_finder(patterns_, pattern_flags_.options);
  prepare();

  Risks risks = Risks::of(patterns_.bytes(), inputs_.decoding);
  if (!inputs_.decoding.raw) add_risks(risks);
  Runner runner({.threads = inputs_.decoding.threads,
                 .decoding = inputs_.decoding,
                 .globs = inputs_.selection.globs,
                 .risks = gives_hints() ? risks : Risks(),
                 .is_silent = inputs_.is_silent,
                 .label = label_});
  {
    const Progress progress("Searching", [&] { return paths.total_size(); });
    runner.run(paths, [&](Job& job) { record_outcome(job.out, job.input.name, search(job)); });
  }
  runner.each_workspace([this](const Workspace& workspace) { merge_workspace(workspace); });
  finish();
  runner.give_hints();
  if (runner.has_read_input()) hint_at_lookalikes();
  if (runner.failed()) return trouble;
  return found_ ? success : nothing_found;
}

void SearchCommand::hint_at_lookalikes() const {
  if (has_matched() || !gives_hints() || means_fixed_strings_ || max_count_ == 0) return;
  const std::string hint = hint_on_lookalikes(patterns_, pattern_flags_.notation, escapes_flag());
  if (!hint.empty()) console::message(hint);
}

void SearchCommand::record_outcome(OrderedOutput::Slot& out, std::string_view name, bool found) {
  if (found) found_ = true;
  if (found && quiet_) {
    console::show_status("");
    std::_Exit(success);  // Other threads may wait for input for ever, so they are not joined.
  }
  if (!quiet_ && listing_ == (found ? Listing::paths_with : Listing::paths_without))
    out.print(path_record(name));
}

}  // namespace cli
