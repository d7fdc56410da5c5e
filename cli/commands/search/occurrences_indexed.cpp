// `find` and `count` with --index. The index narrows the search to ranges of its text. The same
// Finder as for files then searches those ranges, so the results are the same.
#include <algorithm>
#include <numeric>

#include "commands/search/occurrences.hpp"
#include "output/console.hpp"

namespace cli {

bool OccurrenceCommand::index_counts_suffice() const {
  return index_path_ && needs_only_sums() && pattern_flags_.options.mode == occur::Mode::all &&
         !pattern_flags_.options.whole_words && most_needed() == unlimited &&
         spellings_->flanks() == 0 && !index_mixes_t_and_u_;
}

void OccurrenceCommand::check_index_flags(const Operands& operands, const Sources& sources) const {
  const Decoding& asked = inputs_.decoding;
  if (!operands.empty())
    throw UsageFailure("--index stands in place of paths, so '{}' is too much", operands.front());
  if (const std::string flag = inputs_.first_input_flag(); !flag.empty()) {
    throw Failure("an index cannot serve {}; give it to 'occur index build'", flag);
  }
  const auto require_same = [](std::string_view flag, bool is_asked, bool was_built_so) {
    if (is_asked == was_built_so) return;
    throw Failure("the index was built {0} {1}, so it must be asked {0} it",
                  was_built_so ? "with" : "without", flag);
  };
  require_same("--fasta", asked.fasta, sources.are_fasta);
  require_same("--normalize", asked.normalizes, sources.are_normalized);
  if (pattern_flags_.options.ignore_case && !asked.fasta)
    throw Failure("an index cannot serve -i (--ignore-case)");
  if (asked.raw && !std::ranges::all_of(sources.inputs, &IndexedInput::is_as_stored)) {
    throw Failure(
        "the index holds decoded text, so it cannot serve --hex or --raw; build it with --raw");
  }
}

/// Prints the warnings and hints about the index, and learns whether its sequences use T, U or
/// both.
void OccurrenceCommand::inspect_index(const occur::Index& index, const Sources& sources) {
  if (!inputs_.is_silent) sources.warn_of_changes();
  if (gives_hints()) sources.warn_of_new_files(*index_path_);
  Risks risks;
  add_risks(risks);
  if (gives_hints() && index.info().documents > 0) {
    if (const std::string_view hint =
            hint_on_sequence(index.document(0).text.substr(0, 4096), risks);
        !hint.empty())
      console::message(fmt::format("{}: {}", *index_path_, hint));
  }
  if (!inputs_.decoding.nucleotides || index.count("U") == 0) return;
  index_mixes_t_and_u_ = index.count("T") > 0;
  if (!index_mixes_t_and_u_) rules_.thymine = 'U';
}

Status OccurrenceCommand::ask_index(const Operands& operands) {
  const occur::Index index = open_index(index_path_.value());
  const Sources sources = Sources::of(index);
  check_index_flags(operands, sources);
  inspect_index(index, sources);
  several_inputs_ = sources.are_several;
  prepare();

  Workspace workspace;
  OrderedOutput output;
  OrderedOutput::Slot out(output, 0);
  if (index_counts_suffice()) {
    const std::vector<std::uint64_t> counts = index.count(spellings_->literals());
    const std::uint64_t total = std::reduce(counts.begin(), counts.end());
    add_pattern_counts(counts);
    if (!sources.inputs.empty())
      report_count(out, sources.inputs.front().name, several_inputs_, total);
    found_ = total > 0;
  } else {
    search_index(index, sources, out, workspace);
  }
  merge_workspace(workspace);
  finish();
  hint_at_lookalikes();
  return found_ ? success : nothing_found;
}

void OccurrenceCommand::search_index(const occur::Index& index, const Sources& sources,
                                     OrderedOutput::Slot& out, Workspace& workspace) {
  const BlockRule rule = block_rule();
  auto input = sources.inputs.begin();
  std::size_t first_document = 0;  // The number of the first document of `*input`.
  std::uint64_t total = 0;
  const auto end_input = [&] {
    if (!needs_only_yes_or_no()) report_count(out, input->name, several_inputs_, total);
    record_outcome(out, input->name, std::exchange(total, 0) > 0);
    first_document += input++->documents;
  };

  occur::Index::Place resume{};  // a match may reach into the next range
  const occur::Cutting cutting(finder(), whole_context());
  Matcher matcher(workspace.searcher(finder()), cutting, *spellings_, pattern_flags_.options.mode);
  // The index cannot find a match that holds a U, but such a match starts shortly before one.
  std::vector<std::string_view> clues;
  std::ranges::copy(spellings_->literals(), std::back_inserter(clues));
  if (index_mixes_t_and_u_) clues.emplace_back("U");
  const std::size_t reach = index_mixes_t_and_u_ ? cutting.overlap() : spellings_->flanks();
  std::string with_t_for_u;
  index.narrow(clues, [&](std::size_t number, occur::Range starts) {
    while (number >= first_document + input->documents) end_input();
    starts.begin -= std::min<std::uint64_t>(starts.begin, reach);
    if (number == resume.document) starts.begin = std::max(starts.begin, resume.offset);
    if (total == most_needed() || starts.begin >= starts.end) return;

    const occur::Index::Document document = index.document(number);
    const auto [first_byte, last_byte] = cutting.bytes_for(starts);
    std::string_view text = document.text.substr(first_byte, last_byte - first_byte);
    if (index_mixes_t_and_u_) {
      std::ranges::replace(with_t_for_u.assign(text), 'U', 'T');
      text = with_t_for_u;
    }
    const std::uint64_t shift = input->first_offset;  // the index holds no byte-order mark
    const occur::Index::Line line =
        rule.numbers_lines ? index.line_at({number, first_byte}) : occur::Index::Line{};
    const Document whole{std::string(document.name), shift};
    const Block block{.text = text,
                      .offset = shift + first_byte,
                      .line = line.number,
                      .line_start = shift + line.start,
                      .ending = last_byte < document.text.size() ? Ending::more : Ending::last,
                      .documents = {&whole, 1}};
    matcher.start(block.window(), {shift + starts.begin}, shift + starts.end);
    const std::uint64_t most = most_needed() == unlimited ? unlimited : most_needed() - total;
    const Taken taken = take_needed(
        {block, matcher, workspace.out, input->name, several_inputs_, most, out, [] {}});
    total += taken.count;
    resume = {number, taken.rest.start - shift};
  });
  while (input != sources.inputs.end()) end_input();
}

}  // namespace cli
