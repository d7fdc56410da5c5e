// `find` and `count` with --index. The index narrows the search to ranges of its text. The same
// Finder as for files then searches those ranges, so the results are the same.
#include <algorithm>
#include <array>
#include <numeric>

#include "commands/search/occurrences.hpp"
#include "output/console.hpp"

namespace cli {

bool Occurrences::index_counts_suffice() const {
  using enum Sink::Detail;
  const occur::Options& options = search_.pattern_flags.options;
  const bool needs_only_sums =
      needs_.detail == count_of_each_input ? !search_.has_several_inputs : needs_.detail != matches;
  return needs_only_sums && options.mode == occur::Mode::all && !options.whole_words &&
         search_.most_needed() == unlimited && spellings_->flanks() == 0 && !index_mixes_t_and_u_;
}

void Occurrences::check_index_flags(const Operands& operands, const Sources& sources) const {
  const Decoding& asked = search_.inputs.decoding;
  if (!operands.empty())
    throw UsageFailure("--index stands in place of paths, so '{}' is too much", operands.front());
  if (const std::string flag = search_.inputs.first_input_flag(); !flag.empty()) {
    throw Failure("an index cannot serve {}; give it to 'occur index build'", flag);
  }
  if (asked.records) throw Failure("an index cannot serve --jsonl, --field or --id");
  const auto require_same = [](std::string_view flag, bool is_asked, bool was_built_so) {
    if (is_asked == was_built_so) return;
    throw Failure("the index was built {0} {1}, so it must be asked {0} it",
                  was_built_so ? "with" : "without", flag);
  };
  require_same("--fasta", asked.fasta, sources.are_fasta);
  require_same("--normalize", asked.normalizes, sources.are_normalized);
  if (search_.pattern_flags.options.ignore_case && !asked.fasta)
    throw Failure("an index cannot serve -i (--ignore-case)");
  if (search_.pattern_flags.options.fold != occur::Fold::none)
    throw Failure("an index cannot serve --fold");
  if (asked.raw && !std::ranges::all_of(sources.inputs, &IndexedInput::is_as_stored)) {
    throw Failure(
        "the index holds decoded text, so it cannot serve --hex or --raw; build it with --raw");
  }
}

/// Prints the warnings and hints about the index, and learns whether its sequences use T, U or
/// both.
void Occurrences::inspect_index(const occur::Index& index, const Sources& sources) {
  if (!search_.inputs.is_silent) sources.warn_of_changes();
  if (search_.gives_hints()) sources.warn_of_new_files(*index_path_);
  Risks risks;
  add_risks(risks);
  if (search_.gives_hints() && index.info().documents > 0) {
    if (const std::string_view hint =
            hint_on_sequence(index.document(0).text.substr(0, 4096), risks);
        !hint.empty())
      console::message(fmt::format("{}: {}", *index_path_, hint));
  }
  if (!search_.inputs.decoding.nucleotides || index.count("U") == 0) return;
  index_mixes_t_and_u_ = index.count("T") > 0;
  if (!index_mixes_t_and_u_) rules_.thymine = 'U';
}

void Occurrences::ask_index(const Operands& operands) {
  const occur::Index index = open_index(index_path_.value());
  const Sources sources = Sources::of(index);
  check_index_flags(operands, sources);
  inspect_index(index, sources);
  search_.has_several_inputs = sources.are_several;
  spell_patterns();

  OrderedOutput output;
  OrderedOutput::Slot out(output, 0);
  if (!index_counts_suffice()) return search_index(index, sources, out);
  if (sources.inputs.empty()) return;
  const std::vector<std::uint64_t> counts = index.count(spellings_->literals());
  add_counts(counts);
  const std::string& name = sources.inputs.front().name;
  end_input({name, sources.are_several}, std::reduce(counts.begin(), counts.end()), out);
  search_.record_outcome(out, name, total_ > 0);
}

void Occurrences::search_index(const occur::Index& index, const Sources& sources,
                               OrderedOutput::Slot& out) {
  prepare_query();
  Workspace workspace;
  const std::uint64_t most = search_.most_needed();
  auto input = sources.inputs.begin();
  std::size_t first_document = 0;  // The number of the first document of `*input`.
  std::uint64_t total = 0;
  Draft draft(workspace.out, [&](const Draft& made) {
    commit(made, out);
    total += made.count;
  });
  const auto next_input = [&] {
    end_input({input->name, sources.are_several}, total, out);
    search_.record_outcome(out, input->name, std::exchange(total, 0) > 0);
    first_document += input++->documents;
  };

  occur::Index::Place resume{};  // a match may reach into the next range
  const occur::Cutting& cutting = query_->cutting;
  // The index cannot find a match that holds a U, but such a match starts shortly before one.
  std::vector<std::string_view> clues;
  std::ranges::copy(spellings_->literals(), std::back_inserter(clues));
  if (index_mixes_t_and_u_) clues.emplace_back("U");
  const std::size_t reach = index_mixes_t_and_u_ ? cutting.overlap() : spellings_->flanks();
  std::string with_t_for_u;
  index.narrow(clues, [&](std::size_t number, occur::Range starts) {
    while (number >= first_document + input->documents) next_input();
    starts.begin -= std::min<std::uint64_t>(starts.begin, reach);
    if (number == resume.document) starts.begin = std::max(starts.begin, resume.offset);
    if (total == most || starts.begin >= starts.end) return;

    const occur::Index::Document document = index.document(number);
    const auto [first_byte, last_byte] = cutting.bytes_for(starts);
    std::string_view text = document.text.substr(first_byte, last_byte - first_byte);
    if (index_mixes_t_and_u_) {
      std::ranges::replace(with_t_for_u.assign(text), 'U', 'T');
      text = with_t_for_u;
    }
    const std::uint64_t shift = input->first_offset;  // the index holds no byte-order mark
    const occur::Index::Line line =
        needs_.numbers_lines ? index.line_at({number, first_byte}) : occur::Index::Line{};
    const std::string name(document.name);
    const std::array bounds{-static_cast<std::int64_t>(first_byte), std::int64_t{std::ssize(text)}};
    const Block block{.text = text,
                      .offset = shift + first_byte,
                      .line = line.number,
                      .line_start = shift + line.start,
                      .ending = last_byte < document.text.size() ? Ending::more : Ending::last,
                      .bounds = bounds,
                      .names = {&name, 1}};
    Matcher matcher(*query_, workspace.searcher(query_->finder), block);
    matcher.start({shift + starts.begin}, shift + starts.end);
    const occur::Cursor rest = sink_->take({{input->name, sources.are_several},
                                            block,
                                            matcher,
                                            most == unlimited ? most : most - total},
                                           draft);
    draft.commit();
    resume = {number, rest.start - shift};
  });
  while (input != sources.inputs.end()) next_input();
  add_tallies(workspace);
}

}  // namespace cli
