#include <fmt/ranges.h>

#include <numeric>
#include <unordered_set>

#include "commands/commands.hpp"
#include "commands/index/staleness.hpp"
#include "commands/passages/corpus_scan.hpp"
#include "commands/passages/held_file.hpp"
#include "common/utf8.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"
#include "output/progress.hpp"
#include "patterns/pattern_flags.hpp"

namespace cli {
namespace {

/// For each document of FILE, the bytes that lie in some passage.
std::vector<std::uint64_t> coverage_by_row(const HeldFile& file,
                                           const std::vector<occur::Passage>& passages) {
  std::vector<std::uint64_t> covered(file.rows().size());
  const occur::Passage* before = nullptr;
  for (const occur::Passage& passage : passages) {
    const std::uint64_t done = before != nullptr && before->row == passage.row ? before->end : 0;
    covered[passage.row] += passage.end - std::max(passage.start, done);
    before = &passage;
  }
  return covered;
}

class SharedCommand final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints each passage of FILE that occurs within one document of the corpus PATH..., and "
        "lies in no longer such passage. The columns are NAME, START, END, COUNT, the SOURCE and "
        "OFFSET of the first occurrence, and TEXT. FILE is held in memory, and may have 256 MiB. "
        "The flags for input hold for both sides. Exits with 0 if it found any, 1 if not, and 2 "
        "after an error.",
        {
            {"occur shared --fold all essay.txt sources/",
             "What is copied, and from where, however it is spelled or wrapped."},
            {"occur shared --coverage --field question --field text test.jsonl train/",
             "How much of each question is in the training data."},
            {"occur shared -l --field question --field text --id id test.jsonl train/",
             "The records that hold a part of one."},
            {"occur shared --index train.idx --field answer answers.jsonl",
             "From an index, without reading the corpus."},
        },
        {"min-length", "fold", "field", "id", "coverage", "files-with-matches", "index"}};
  }

  Flags flags() override {
    return join(
        section(
            "Passages",
            Flags{{0, "min-length", "N",
                   "A passage has at least N bytes, folded if there is a fold. The default is 50.",
                   stores_number(options_.min_length, 1, occur::max_min_length)},
                  fold_flag(folding_),
                  {0, "index", "FILE",
                   "Take the corpus from an index, or a directory of them, in place of PATH. It "
                   "repeats.",
                   appends(index_paths_)}}),
        section(
            "Output",
            Flags{
                {0, "coverage", "",
                 "Print NAME, the bytes in some passage and all bytes, for each document of FILE.",
                 sets(prints_coverage_)},
                {'l', "files-with-matches", "",
                 "Print the name of each document of the corpus that has N bytes in common "
                 "with FILE.",
                 sets(options_.lists_sources)},
                {'Z', "null", "", "With -l, print names unescaped, with a NUL after each.",
                 sets(labels_.are_bare)}},
            labels_.flags()),
        reading_flags(inputs_));
  }

  Status run(Operands operands) override {
    check_flags();
    if (operands.empty()) throw UsageFailure("FILE is missing");
    const std::string path = operands.front();
    operands.erase(operands.begin());
    return index_paths_.empty() ? scan(path, std::move(operands)) : ask_index(path, operands);
  }

 private:
  void check_flags() const {
    if (prints_coverage_ && options_.lists_sources)
      throw UsageFailure("--coverage and -l exclude each other");
    if (labels_.are_bare && (!options_.lists_sources || labels_.as_json))
      throw UsageFailure("-Z needs -l, and does not go with --json");
    check_fold(folding_.fold, inputs_.decoding);
  }

  Status scan(const std::string& path, Operands operands) {
    options_.fold = folding_.fold;
    if (operands.empty() && !inputs_.has_list() && lacks_piped_input())
      throw UsageFailure("PATH is missing, and no corpus came in its place");
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::never);
    if (path == standard_input && paths.read_standard_input())
      throw UsageFailure("standard input cannot hold both FILE and the corpus");

    const HeldFile file(path, inputs_, labels_, options_.fold, true);
    Runner runner({.decoding = inputs_.decoding,
                   .risks = risks_for_documents(occur::utf8::is_ascii(file.text()) ? "" : "é",
                                                inputs_.decoding, options_.fold),
                   .is_silent = inputs_.is_silent,
                   .open = [&](const Path& met) {
                     Input input = open_input(met, inputs_.decoding);
                     if (!met.is_named && file.was_read_from(*input.file)) throw PassOver{};
                     return input;
                   }});
    search(file, paths, runner);
    const std::string totals = print_results(file);
    runner.give_hints();
    return conclude(totals, runner.failed());
  }

  Status ask_index(const std::string& path, const Operands& operands) {
    if (!operands.empty() || inputs_.has_list()) {
      throw UsageFailure("--index stands in place of paths, so '{}' is too much",
                         operands.empty() ? "--files-from" : operands.front());
    }
    const IndexedCorpus& corpus = indexed_.emplace(index_paths_);
    corpus.impose_form(folding_, inputs_.decoding);
    inputs_.check();
    if (std::optional<RecordRule>& records = inputs_.decoding.records) {
      // The flags may name the index's fields too, as they would for a scan of the corpus.
      const BuildFacts& facts = corpus.sources().front().facts();
      records->seen_elsewhere = facts.fields;
      std::ranges::copy(facts.id, std::back_inserter(records->seen_elsewhere));
    }
    const HeldFile file(path, inputs_, labels_, folding_.fold, false);
    if (!inputs_.is_silent) {
      warn_of_changed_files(corpus, checked_by_a_query);
      warn_of_new_files(corpus, checked_by_a_query);
    }
    occur::SharedPassages passages(file.rows(), corpus.index(), options_);
    occur::SharedPassages::Reader reader(passages);
    for (const std::size_t stray : corpus.escaped_strays())
      add_decoded_reading(reader, {stray}, corpus.index().document(stray).text);
    documents_ = corpus.index().info().documents;
    take_results(passages);
    return conclude(print_results(file), false);
  }

  [[nodiscard]] Status conclude(const std::string& totals, bool has_failed) const {
    if (documents_ == 0 && !has_failed && !inputs_.is_silent) warn_of_empty_corpus();
    console::tell_totals(totals);
    if (has_failed) return trouble;
    return passages_.empty() && sources_.empty() ? nothing_found : success;
  }

  void search(const HeldFile& file, Paths& paths, Runner& runner) {
    // The bar is not the runner's, since it also covers the preparing of FILE, which can be slow.
    const Progress progress("Searching", [&] { return paths.total_size(); });
    occur::SharedPassages passages(file.rows(), options_);
    runner.run(paths,
               [&](Job& job) { documents_ += CorpusScan(job, passages, options_, labels_).run(); });
    take_results(passages);
  }

  void take_results(occur::SharedPassages& passages) {
    if (options_.lists_sources) {
      sources_ = passages.take_sources();
    } else {
      passages_ = passages.take_passages();
    }
  }

  /// A scan stores each source's finished label as its name. An index has only the bare names.
  [[nodiscard]] std::string label_of(const occur::Source& source) const {
    if (!indexed_) return source.name;
    const std::optional<StoredValue> value = indexed_->value(source.number);
    return labels_.of(indexed_->name_of(source.number), value ? &*value : nullptr, 0,
                      Labels::Side{!options_.lists_sources});
  }

  // These three print the results, and return a summary of them for the user.

  [[nodiscard]] std::string print_results(const HeldFile& file) const {
    return (options_.lists_sources ? print_sources() : print_passages(file)) +
           remark_on_short_documents(file);
  }

  [[nodiscard]] std::string print_sources() const {
    std::unordered_set<std::string> printed;  // The values of a record have one name.
    for (const auto& source : sources_) {
      if (const auto [label, is_new] = printed.insert(label_of(*source)); is_new)
        labels_.print(*label);
    }
    return fmt::format("listed {} for {} of the corpus", amount(printed.size(), "name"),
                       amount(documents_, "document"));
  }

  [[nodiscard]] std::string print_passages(const HeldFile& file) const {
    const occur::Rows rows = file.rows();
    const std::vector<std::uint64_t> covered = coverage_by_row(file, passages_);
    for (std::size_t row = 0; prints_coverage_ && row < rows.size(); ++row) {
      labels_.print(labels_.with_numbers(file.label(row),
                                         {{"covered", covered[row]}, {"size", rows[row].size()}}));
    }
    for (const occur::Passage& passage : passages_) {
      if (!prints_coverage_)
        print(file, passage, rows[passage.row].substr(passage.start, passage.end - passage.start));
    }
    return fmt::format(
        "{}, with {} of {}, in {} of {}", amount(passages_.size(), "passage"),
        std::reduce(covered.begin(), covered.end()), amount(file.text().size(), "byte"),
        std::ssize(covered) - std::ranges::count(covered, 0), amount(rows.size(), "document"));
  }

  void print(const HeldFile& file, const occur::Passage& passage, std::string_view text) const {
    const std::uint64_t skipped = file.first_offset(passage.row);
    std::string line =
        labels_.with_numbers(file.label(passage.row), {{"start", skipped + passage.start},
                                                       {"end", skipped + passage.end},
                                                       {"count", passage.count}});
    const char separator = labels_.as_json ? ',' : '\t';
    const occur::Source& source = *passage.source;
    const std::size_t mark = indexed_ ? indexed_->index().mark_before(source.number).size() : 0;
    line += separator +
            labels_.with_numbers(label_of(source), {{"offset", mark + passage.offset}}) + separator;
    if (labels_.as_json) {
      append_json_member(line, "text", text);
    } else {
      labels_.style.paint(line, ink::match, abridged(text));
    }
    labels_.print(line);
  }

  /// A field that FILE has gets no warning if the corpus lacks it. So this is the only warning for
  /// a user who forgot to name the corpus's field.
  void warn_of_empty_corpus() const {
    if (indexed_) return console::message("warning: the index has no document");
    const std::optional<RecordRule>& records = inputs_.decoding.records;
    console::message(
        records && !records->fields.empty()
            ? fmt::format("warning: the corpus has no value in '{}'; give a --field for each side",
                          fmt::join(records->fields, "' or '"))
            : "warning: the corpus has no document, or only those of FILE");
  }

  [[nodiscard]] std::string remark_on_short_documents(const HeldFile& file) const {
    const occur::Rows rows = file.rows();
    std::size_t too_short = 0;
    for (std::size_t row = 0; row < rows.size(); ++row)
      too_short += rows[row].size() < options_.min_length ? 1U : 0U;
    if (too_short == 0) return "";
    return fmt::format("; FILE has {} shorter than --min-length", amount(too_short, "document"));
  }

  occur::SharedOptions options_;
  occur::Options folding_;
  bool prints_coverage_ = false;
  Labels labels_;
  InputFlags inputs_;
  std::vector<std::string> index_paths_;

  std::optional<IndexedCorpus> indexed_;
  std::atomic<std::uint64_t> documents_ = 0;
  std::vector<occur::Passage> passages_;
  std::vector<std::shared_ptr<const occur::Source>> sources_;
};

}  // namespace

std::unique_ptr<Command> make_shared_passages() { return std::make_unique<SharedCommand>(); }

}  // namespace cli
