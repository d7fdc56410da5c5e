#include "commands/search/search.hpp"

#include <algorithm>
#include <cstdlib>

#include "options/help.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"
#include "patterns/json_patterns.hpp"
#include "patterns/lazy_finder.hpp"
#include "patterns/lookalikes.hpp"
#include "strings.hpp"

namespace cli {

bool Search::answers_version() const {
  if (wants_version_) console::print(version_line());
  return wants_version_;
}

void Search::take_patterns(Operands& operands) {
  inputs.decoding.raw |= pattern_flags.notation == Notation::hex;
  inputs.check();
  pattern_flags.options.ignore_case |= inputs.decoding.fasta;
  patterns = pattern_flags.take(operands, inputs.decoding);
}

void Search::spell_patterns(SpellingRules rules) {
  rules.also = pattern_flags.also;
  rules.are_motifs = inputs.decoding.fasta;
  add_clues(inputs.decoding, spellings.emplace(patterns, rules), pattern_flags.options);
}

Risks Search::risks(bool shows_lines) const {
  const occur::Options& options = pattern_flags.options;
  Risks risks = Risks::of(patterns.bytes(), inputs.decoding, options.fold);
  risks.unspaced_words = finder_for_unspaced_words(patterns, options, inputs.decoding);
  risks.carriage_returns = shows_lines && !inputs.decoding.raw && !contains(patterns.bytes(), '\r');
  risks.wide_text &= !pattern_flags.also.contains(Form::utf16_le);
  if (inputs.decoding.records || !pattern_flags.also.contains(Form::json)) {
    risks.json_escapes =
        risky_json_escapes(inputs.decoding, patterns, pattern_flags.also,
                           options.whole_words || options.fold != occur::Fold::none);
  }
  return risks;
}

const Runner& Search::each_input(Operands operands, const Risks& risks,
                                 const std::function<bool(Job&)>& search) {
  const bool recurses =
      (is_recursive_ || inputs.selection.follows_links) && operands.empty() && !inputs.has_list();
  Paths paths = inputs.paths(std::move(operands), recurses ? CurrentDirectory::without_input
                                                           : CurrentDirectory::at_a_terminal);
  if (pattern_flags.reads_standard_input() && paths.read_standard_input()) {
    throw UsageFailure("standard input cannot hold both the patterns and the text");
  }
  if (recurses && paths.read_standard_input() && gives_hints())
    console::message(
        "searching standard input, since no path was given; add . for the current directory");
  has_several_inputs = paths.are_several();
  if (gives_hints()) inputs.decoding.patterns = lazy_finder(patterns, pattern_flags.options);

  runner_.emplace(RunSettings{.activity = "Searching",
                              .decoding = inputs.decoding,
                              .risks = gives_hints() ? risks : Risks(),
                              .is_silent = inputs.is_silent,
                              .label = label_});
  runner_->run(paths, [&](Job& job) { record_outcome(job.out, job.input.name, search(job)); });
  return *runner_;
}

void Search::note_idle_flag(std::string_view flag, std::string_view where) const {
  if (gives_hints_on_results()) console::message(fmt::format("{} changes nothing {}", flag, where));
}

void Search::record_outcome(OrderedOutput::Slot& out, std::string_view name, bool found) {
  if (found) found_ = true;
  if (found && quiet_) {
    console::show_status("");
    std::_Exit(success);  // Other threads may wait for input for ever, so they are not joined.
  }
  if (quiet_ || listing != (found ? Report::paths_with : Report::paths_without)) return;
  out.print(lists_as_json ? json_with_path(name) + "}\n" : style.path(name, '\n'));
}

Status Search::conclude(bool has_matched, std::string_view escapes_flag) {
  if (runner_) runner_->give_hints();
  const bool has_searched = max_count_ > 0 && (!runner_ || runner_->has_read_input());
  if (has_searched && !has_matched && gives_hints() && !means_fixed_strings_) {
    const std::string hint = hint_on_lookalikes(patterns, pattern_flags.notation, escapes_flag);
    if (!hint.empty()) console::message(hint);
  }
  if (has_searched && !has_matched && gives_hints() && inputs.decoding.records &&
      std::ranges::any_of(patterns.all(), spans_json_syntax)) {
    console::message(
        "a pattern looks like JSON, but records are searched value by value; name the key with "
        "--field, and search for its value");
  }
  if (runner_ && runner_->failed()) return trouble;
  return found_ ? success : nothing_found;
}

}  // namespace cli
