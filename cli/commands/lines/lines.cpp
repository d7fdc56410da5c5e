#include <unistd.h>

#include "commands/commands.hpp"
#include "commands/lines/context.hpp"
#include "commands/search/search.hpp"
#include "strings.hpp"

namespace cli {
namespace {

class Lines final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints the lines that hold PATTERN, as grep -F -a does. Exits with 0 if it selected any, "
        "1 if not, and 2 after an error.",
        {
            {"occur lines -w -f ids.txt events.log.gz",
             "The lines that contain an id from ids.txt as a whole word."},
            {"occur lines -vx -f done.txt all.txt",
             "The lines of all.txt that are not in done.txt. Blank lines are printed too, since -f "
             "ignores them."},
            {"occur lines -vw --field text -f blocked.txt shard.jsonl",
             "The JSON records whose text has none of these words."},
            {"occur lines -n -C2 timeout server.log", "With numbers, and two lines on each side."},
        },
        {"ignore-case", "whole-words", "whole-lines", "invert-match", "pattern", "file", "fold",
         "field", "line-number", "count", "context", "include", "gitignore"}};
  }

  Flags flags() override {
    LineRules& choice = format_.choice;
    const auto binary_files = [this](const std::string& type) {
      const std::size_t chosen = choice_among("text binary without-match", type);
      hides_binary_lines_ = chosen == 1;
      search_.inputs.decoding.skips_binaries = chosen == 2;
    };
    const Flags matching{
        also_named("line-regexp",
                   {'x', "whole-lines", "", "Match only whole lines, or whole values of records.",
                    sets(choice.whole_lines)}),
        {'v', "invert-match", "", "Select the lines without a match.", sets(choice.inverted)},
        as_in_grep({'z', "null-data", "", "Lines end with a NUL, not a newline.",
                    sets(choice.line_end, '\0')}),
    };
    const Flags output{
        {'o', "only-matching", "", "Print each match alone, without overlaps.",
         sets(format_.only_matching)},
        {'c', "count", "", "Print only how many lines were selected.", sets(counts_)},
        {'n', "line-number", "", "Print each line's number.", sets(format_.numbers)},
        {'b', "byte-offset", "", "Print each line's byte offset.", sets(format_.offsets)},
        as_in_grep({'T', "initial-tab", "", "Line up the text with a tab.", sets(format_.aligns)}),
        as_in_grep({'L', "files-without-match", "",
                    "Print only the paths of the inputs with no selected line.",
                    sets(search_.listing, Search::Report::paths_without)}),
        as_in_grep(
            {0, "binary-files", "TYPE",
             "For an input with a NUL in its first 8 KiB: text prints its lines (the "
             "default), binary only says that it matches, and without-match skips it, as -I does.",
             binary_files, "text binary without-match"}),
    };
    const Flags context{
        {'A', "after-context", "N", "Print N lines after each selected one.",
         stores_number(after_)},
        {'B', "before-context", "N", "Print N lines before each selected one.",
         stores_number(before_)},
        {'C', "context", "N", "Print N lines on each side. -3 is short for -C 3.",
         stores_number(around_)},
        {Flag::any_number, "", "", "", stores_number(around_)},
        as_in_grep({0, "group-separator", "TEXT",
                    "Print TEXT between groups of lines, in place of two dashes.",
                    stores(format_.group_separator)}),
        as_in_grep({0, "no-group-separator", "", "Print nothing between groups of lines.",
                    sets(format_.group_separator, {})}),
    };
    return search_.flags(matching, output, section("Context", context));
  }

  Status run(Operands operands) override {
    if (search_.answers_version()) return success;
    search_.take_patterns(operands);
    search_.spell_patterns();
    prepare();
    Risks risks = search_.risks(format_.choice.line_end == '\n');
    if (format_.choice.whole_lines) risks.unspaced_words = {};
    search_.each_input(std::move(operands), risks, [&](Job& job) { return search(job); });
    const bool means_newline = contains(search_.patterns.bytes(), R"(\n)");
    return search_.conclude(selector_->has_matched(),
                            means_newline ? "'occur find --escapes'" : "--escapes");
  }

 private:
  void prepare() {
    LineRules& choice = format_.choice;
    choice.are_records = search_.inputs.decoding.records.has_value();
    if (choice.are_records && choice.line_end != '\n')
      throw UsageFailure("--jsonl, --field and --id do not go with -z");
    choice.folds_line_ends =
        choice.line_end == '\n' && includes(search_.pattern_flags.options.fold, occur::Fold::space);
    if (!choice.are_records && !choice.folds_line_ends) refuse_line_ends();
    if (choice.line_end == '\0')
      search_.inputs.decoding.skips_binaries = hides_binary_lines_ = false;
    selector_.emplace(search_.patterns, search_.spellings.value(), search_.pattern_flags.options,
                      choice);
    format_.escapes = ::isatty(STDOUT_FILENO) == 1;
    if (!highlights() || !prints_lines() || choice.whole_lines) return;
    occur::Options options = search_.pattern_flags.options;
    options.mode = occur::Mode::leftmost_longest;
    highlighted_.emplace(search_.spellings.value(), options);
  }

  void refuse_line_ends() const {
    const char end = format_.choice.line_end;
    const auto refuse = [&](std::string_view how) {
      throw Failure(
          "a pattern holds a {}{}, which no line does; 'occur find' searches across lines",
          end == '\n' ? "newline" : "NUL", how);
    };
    if (search_.patterns.has_byte(end)) refuse("");
    const Spellings& spellings = search_.spellings.value();
    if (spellings.has_forms() &&
        std::ranges::any_of(spellings.literals(),
                            [&](std::string_view text) { return contains(text, end); }))
      refuse("'s byte in UTF-16");
  }

  [[nodiscard]] bool prints_lines() const { return !counts_ && !search_.needs_only_yes_or_no(); }

  [[nodiscard]] bool highlights() const {
    return format_.only_matching || (search_.style.coloured() && !format_.choice.whole_lines);
  }

  bool search(Job& job) {
    const Input& input = job.input;
    const bool is_hidden = hides_binary_lines_ && prints_lines() && input.encoding.empty() &&
                           contains(input.head, '\0');
    const bool prints = prints_lines() && !is_hidden;
    const std::uint64_t most =
        is_hidden ? std::min<std::uint64_t>(search_.most_needed(), 1) : search_.most_needed();
    std::optional<ContextLines> context = prints ? context_for(job) : std::nullopt;
    const BlockRule rule{.numbers_lines = format_.numbers && prints,
                         .live = prints || most != unlimited,
                         .whole_lines = true,
                         .line_end = format_.choice.line_end};
    std::atomic<std::uint64_t> total = 0;
    std::uint64_t selected_to = 0;
    const auto on_block = [&](const Block& block, Turn& turn, Workspace& workspace) {
      std::vector<LineRange> lines =
          selector_->select(block, workspace.searcher(selector_->finder()));
      // The limit and the context depend on the earlier blocks.
      if (most != unlimited || context) {
        turn.take();
        lines.resize(std::min<std::uint64_t>(lines.size(), most - total));
      }
      if (prints) print(lines, block, context, job, turn, workspace);
      total += lines.size();
      if (most == unlimited) return;
      if (!lines.empty()) selected_to = block.offset + lines.back().end;
      if (total == most && !(context && context->has_pending_context())) turn.stop();
    };
    if (most > 0) job.each_block(rule, std::ref(on_block));
    // As grep does after -m, this leaves standard input just past the last selected line, so that a
    // script can read on from there.
    if (total == most && job.path.text == standard_input && input.is_plain &&
        input.file->is_seekable())
      input.file->leave_at(selected_to);
    if (is_hidden && total > 0) job.out.message(fmt::format("{}: binary file matches", input.name));
    if (counts_ && !search_.needs_only_yes_or_no() && most > 0)
      job.out.print(fmt::format("{}{}\n",
                                search_.prints_path(search_.is_one_of_several(input))
                                    ? search_.style.path(input.name)
                                    : "",
                                total.load()));
    return total > 0;
  }

  /// For -T: the digits of the largest number that the input could need.
  [[nodiscard]] std::size_t number_width(const Input& input) const {
    constexpr std::size_t for_any_size = 19;
    if (!format_.aligns) return 0;
    if (!input.is_plain || !input.file->is_seekable()) return for_any_size;
    return fmt::format_int(input.file->size() + (format_.numbers ? 1 : 0)).size();
  }

  std::optional<ContextLines> context_for(Job& job) {
    if (!(before_ || after_ || around_)) return std::nullopt;
    return ContextLines(before_.value_or(around_.value_or(0)), after_.value_or(around_.value_or(0)),
                        [&] {
                          job.out.wait_until_first();
                          return std::exchange(printed_a_group_, true);
                        });
  }

  void print(std::span<const LineRange> lines, const Block& block,
             std::optional<ContextLines>& context, Job& job, Turn& turn,
             Workspace& workspace) const {
    if (lines.empty() && !context) return;
    Draft draft(workspace.out, [&](const Draft& made) {
      turn.take();
      job.out.print(made.out);
    });
    const std::optional<RecordRule>& rule = search_.inputs.decoding.records;
    Highlighter highlighter(highlighted_ ? &*highlighted_ : nullptr, *selector_,
                            rule ? &*rule : nullptr);
    const bool has_path = search_.prints_path(search_.is_one_of_several(job.input));
    LinePrinter printer(format_, search_.style, has_path ? std::string_view(job.input.name) : "",
                        number_width(job.input), block, draft,
                        highlights() ? &highlighter : nullptr);
    if (context) return context->print(lines, printer);
    for (const LineRange& line : lines) printer.print(printer.locate(line), Role::selected);
    printer.flush();
  }

  Search search_;
  LineFormat format_;
  bool counts_ = false;
  bool hides_binary_lines_ = false;
  std::optional<std::uint64_t> before_;
  std::optional<std::uint64_t> after_;
  std::optional<std::uint64_t> around_;
  std::optional<Selector> selector_;
  std::optional<Query> highlighted_;
  bool printed_a_group_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lines() { return std::make_unique<Lines>(); }

}  // namespace cli
