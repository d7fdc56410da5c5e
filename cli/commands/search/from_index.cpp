// `find` and `count` with --index. The index narrows the search to ranges of its text. The same
// Finder as for files then searches those ranges, so the results are the same.
#include <algorithm>
#include <array>
#include <numeric>

#include "commands/index/staleness.hpp"
#include "commands/search/occurrences.hpp"
#include "output/console.hpp"
#include "patterns/motifs.hpp"

namespace cli {

/// Feeds the narrowed ranges to the sink. An input without such a range is never visited.
class OccurrenceSearch::IndexSearch {
 public:
  /// It borrows all its arguments.
  IndexSearch(OccurrenceSearch& owner, const Query& query, const IndexedCorpus& corpus,
              OrderedOutput::Slot& out)
      : owner_(owner), query_(query), corpus_(corpus), out_(out), input_(corpus.first_input()) {}

  /// `strays` are the lines that are not JSON and have a backslash. They are searched whole, since
  /// the index holds them only as they are written, and not with their escapes decoded.
  void run(std::span<const std::size_t> strays) {
    const auto search_strays_before = [&](std::size_t end) {
      for (; !strays.empty() && strays.front() < end; strays = strays.subspan(1))
        search(strays.front(), {0, corpus_.index().document(strays.front()).text.size()});
    };
    // If the index mixes T and U, a match may have a U where its literal has a T, and the index
    // cannot find that. Such a match starts shortly before a U, so each U is narrowed to as well.
    const bool seeks_u = owner_.index_mixes_t_and_u_;
    std::vector<std::string_view> clues;
    std::ranges::copy(query_.spellings.literals(), std::back_inserter(clues));
    if (seeks_u) clues.emplace_back("U");
    const std::size_t reach =
        seeks_u ? query_.cutting.overlap() : query_.spellings.most_before_atom();
    corpus_.index().narrow(clues, [&](std::size_t number, occur::Range starts) {
      search_strays_before(number + 1);
      search(number, {starts.begin - std::min<std::uint64_t>(starts.begin, reach), starts.end});
    });
    search_strays_before(unlimited);
    end_input();
    owner_.add_tallies(workspace_);
  }

 private:
  [[nodiscard]] Origin origin() const {
    return {owner_.search_.labelled(input_.value().name), corpus_.has_several_inputs()};
  }

  void end_input() {
    if (!input_) return;
    owner_.end_input(origin(), total_, out_);
    owner_.search_.record_outcome(out_, origin().name, std::exchange(total_, 0) > 0);
  }

  void turn_to(std::size_t number) {
    if (!input_ || number >= input_->end) {
      end_input();
      input_ = corpus_.input_of(number);
    }
    number_ = number;
    resume_ = 0;
    document_ = corpus_.index().document(number);
    name_ = document_.name;
    value_.reset();
    if (const std::optional<StoredValue> value = corpus_.value(number)) value_.emplace(*value);
  }

  void search(std::size_t number, occur::Range starts) {
    if (number_ != number) turn_to(number);
    starts.begin = std::max(starts.begin, resume_);
    if (total_ == most_ || starts.begin >= starts.end) return;
    const std::uint64_t shift = corpus_.index().mark_before(number).size();
    const Block block =
        value_ ? Block{.text = document_.text, .ending = Ending::last, .values = &*value_}
               : block_around(number, starts, shift);
    Matcher matcher(query_, workspace_.searcher(query_.finder), block);
    matcher.start({shift + starts.begin}, shift + starts.end);
    const BlockMatches matches{origin(), block, matcher,
                               most_ == unlimited ? most_ : most_ - total_};
    // A match may reach into the next range.
    resume_ = std::max(starts.end, owner_.sink_->take(matches, draft_).start - shift);
    draft_.commit();
  }

  /// Returns a block with the bytes that a search of these starts needs. Its offsets count the
  /// `shift` bytes of the file's byte-order mark, which the document's offsets do not.
  Block block_around(std::size_t number, occur::Range starts, std::uint64_t shift) {
    const auto [first, last] = query_.cutting.bytes_for(starts);
    std::string_view text = document_.text.substr(first, last - first);
    if (owner_.index_mixes_t_and_u_) {
      std::ranges::replace(with_t_for_u_ = in_capitals(text), 'U', 'T');
      text = with_t_for_u_;
    }
    const occur::Index::Line line = owner_.needs_.numbers_lines
                                        ? corpus_.index().line_at({number, first})
                                        : occur::Index::Line{};
    bounds_ = {-static_cast<std::int64_t>(first), std::ssize(text)};
    return {.text = text,
            .offset = shift + first,
            .line = line.number,
            .line_start = shift + line.start,
            .ending = last < document_.text.size() ? Ending::more : Ending::last,
            .bounds = bounds_,
            .names = {&name_, 1}};
  }

  OccurrenceSearch& owner_;
  const Query& query_;
  const IndexedCorpus& corpus_;
  OrderedOutput::Slot& out_;
  const std::uint64_t most_ = owner_.search_.most_needed();
  Workspace workspace_;
  Draft draft_{workspace_.out, [this](const Draft& made) {
                 owner_.commit(made, out_);
                 total_ += made.count;
               }};

  std::optional<IndexedCorpus::InputExtent> input_;
  std::uint64_t total_ = 0;  // the matches in input_ so far

  std::optional<std::size_t> number_;
  occur::Index::Document document_;
  std::string name_;
  std::optional<StoredValue> value_;
  std::uint64_t resume_ = 0;

  // The block that block_around() returns points into these two.
  std::string with_t_for_u_;
  std::array<std::int64_t, 2> bounds_{};
};

void OccurrenceSearch::adopt_form(const IndexedCorpus& corpus) {
  Decoding& decoding = search_.inputs.decoding;
  if (const std::string flag = search_.inputs.first_input_flag(); !flag.empty())
    throw Failure("an index cannot serve {}; give it to 'occur index build'", flag);
  const bool wants_bytes = decoding.raw || search_.pattern_flags.notation == Notation::hex;
  for (const Sources& file : corpus.sources()) {
    if (!wants_bytes || file.facts().are_as_stored) continue;
    throw Failure(
        "{}: the index holds decoded text, so it cannot serve --hex or --raw; build it with --raw",
        file.path());
  }
  if (decoding.records) corpus.check(*decoding.records);
  corpus.impose_form(search_.pattern_flags.options, decoding);
  if (corpus.index().form().has_records) decoding.records.emplace();
}

bool OccurrenceSearch::counts_all_literals() const {
  const occur::Options& options = search_.pattern_flags.options;
  return needs_.detail != MatchSink::Detail::matches && options.mode == occur::Mode::all &&
         !options.whole_words && search_.most_needed() == unlimited && !spellings().need_checks() &&
         !index_mixes_t_and_u_;
}

bool OccurrenceSearch::count_in_index(const IndexedCorpus& corpus, OrderedOutput::Slot& out) {
  const bool needs_places =
      needs_.detail == MatchSink::Detail::count_of_each_input && corpus.has_several_inputs();
  if (needs_places && corpus.index().form().fold != occur::Fold::none) return false;
  const std::vector<std::uint64_t> counts = corpus.index().count(spellings().literals());
  const std::uint64_t total = std::reduce(counts.begin(), counts.end());
  const auto report = [&](const IndexedCorpus::InputExtent& input, std::uint64_t count) {
    end_input({search_.labelled(input.name), corpus.has_several_inputs()}, count, out);
    search_.record_outcome(out, input.name, count > 0);
  };
  if (!needs_places) {
    add_counts(counts);
    if (const std::optional<IndexedCorpus::InputExtent> input = corpus.first_input())
      report(*input, total);
    return true;
  }
  if (constexpr std::uint64_t most_sorted = 100'000; total > most_sorted) return false;
  std::vector<std::size_t> documents;
  for (const auto& places : corpus.index().find_all(spellings().literals()))
    std::ranges::transform(places, std::back_inserter(documents), &occur::Index::Place::document);
  std::ranges::sort(documents);
  for (auto next = documents.begin(); next != documents.end();) {
    const IndexedCorpus::InputExtent input = corpus.input_of(*next);
    const auto end = std::lower_bound(next + 1, documents.end(), input.end);
    report(input, static_cast<std::uint64_t>(end - std::exchange(next, end)));
  }
  return true;
}

/// Prints the warnings and hints about the index, and learns whether its sequences use T, U or
/// both.
void OccurrenceSearch::inspect_index(const IndexedCorpus& corpus) {
  const occur::Index& index = corpus.index();
  if (!search_.inputs.is_silent) warn_of_changed_files(corpus, checked_by_a_query);
  if (search_.gives_hints()) warn_of_new_files(corpus, checked_by_a_query);
  Risks risks;
  add_risks(risks);
  if (search_.gives_hints() && index.info().documents > 0) {
    if (const std::string_view hint =
            hint_on_sequence(index.document(0).text.substr(0, 4096), risks);
        !hint.empty())
      console::message(fmt::format("{}: {}", index.path().native(), hint));
  }
  if (!search_.inputs.decoding.nucleotides || index.count("U") == 0) return;
  index_mixes_t_and_u_ = index.count("T") > 0;
  if (!index_mixes_t_and_u_) rules_.thymine = 'U';
}

void OccurrenceSearch::ask_index(const IndexedCorpus& corpus) {
  inspect_index(corpus);
  search_.has_several_inputs = corpus.has_several_inputs();
  search_.spell_patterns(rules_);

  OrderedOutput output;
  OrderedOutput::Slot out(output, 0);
  const std::vector<std::size_t> strays = corpus.escaped_strays();
  if (strays.empty() && counts_all_literals() && count_in_index(corpus, out)) return;
  IndexSearch(*this, prepare_query(), corpus, out).run(strays);
}

}  // namespace cli
