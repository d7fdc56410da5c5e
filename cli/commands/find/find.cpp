#include "commands/commands.hpp"
#include "commands/find/records.hpp"
#include "commands/search/occurrences.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

class Find final : public OccurrenceCommand {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints every occurrence of PATTERN, overlapping ones too, as LINE:COLUMN:TEXT. With no "
        "PATH, or with -, it reads standard input. Exits with 0 if it found any, 1 if not, and 2 "
        "after an error.",
        {
            {"occur find timeout server.log", "Each occurrence with its line and column."},
            {"occur find --hex 'ff d8 ff' disk.img", "The offset of each JPEG header."},
            {R"(occur find --escapes 'end\nbegin' dump.sql)", "A pattern over two lines."},
            {"occur find -iw -e error -e fatal logs/",
             "Either word, in any case, in all files under logs/, compressed ones too."},
            {"occur find --fasta --both-strands GAATTC genome.fa.gz",
             "A motif's positions on both strands, in BED format."},
            {"tail -f server.log | occur find --json ERROR", "JSON Lines from a live stream."},
        }};
  }

  Flags flags() override {
    constexpr std::size_t most_around = 1'000'000;
    return occurrence_flags({
        {'o', "only-matching", "", "Print the match alone, without its line.",
         sets(format_.only_matching)},
        {'b', "byte-offset", "", "Print the byte offset in place of LINE:COLUMN.",
         sets(format_.byte_offset)},
        {0, "around", "N",
         "Show at most N bytes of the line on each side of the match. The default is 80. With "
         "--hex, show N bytes on each side in hex; the default is then 0.",
         stores_number(around_, 0, most_around)},
        {0, "json", "", "Print JSON Lines: path, offset, line, column, pattern, match.",
         sets(format_.json)},
        no_op_flag('n', "line-number", "Changes nothing: lines are numbered anyway."),
    });
  }

 private:
  void prepare() override {
    format_.hex = pattern_flags_.notation == Notation::hex;
    format_.around = around_.value_or(format_.hex ? 0 : format_.around);
    format_.bed = inputs_.decoding.fasta;
    if (format_.bed && !with_paths_) with_paths_ = false;  // a path would spoil the first column
    OccurrenceCommand::prepare();
    if (!patterns_.aliases().empty() && gives_hints() && !needs_only_yes_or_no()) {
      const PatternSet::Alias& alias = patterns_.aliases().front();
      console::message(fmt::format(
          "warning: results name only the first of equal motifs, so '{}' is listed as '{}'",
          alias.name, excerpt(patterns_.name_of(alias.number))));
    }
  }

  void add_risks(Risks& risks) const override {
    OccurrenceCommand::add_risks(risks);
    risks.carriage_returns = !format_.bed && patterns_.bytes().find('\r') == std::string_view::npos;
  }

  [[nodiscard]] BlockRule block_rule() const override {
    return {.numbers_lines = format_.numbers_lines()};
  }

  [[nodiscard]] std::size_t context() const override { return format_.context(); }

  [[nodiscard]] std::string path_record(std::string_view name) const override {
    return format_.json ? format_.head(name, true, style_) + "}\n"
                        : OccurrenceCommand::path_record(name);
  }

  /// Prints the matches up to the first whose record is not complete.
  Taken take(const BlockMatches& matches) override {
    constexpr std::size_t most_unprinted = std::size_t{1} << 20;
    std::string& out = matches.buffer;
    const auto print = [&] {
      matches.claim();
      matches.out.print(out);
      out.clear();
    };
    out.clear();
    std::span<const occur::Match> batch = matches.matcher.next();
    if (batch.empty()) return {0, matches.matcher.cursor()};
    const std::string head =
        format_.head(matches.name, prints_path(matches.is_one_of_several), style_);
    Records records(format_, style_, head, matches.block);
    std::uint64_t count = 0;
    for (; !batch.empty(); batch = matches.matcher.next()) {
      for (const occur::Match& found : batch) {
        const std::uint64_t offset = matches.block.offset;
        const occur::Match match{found.start - offset, found.end - offset, found.pattern};
        if (count == matches.most || !records.is_complete(match)) {
          print();
          return {count, {.start = found.start, .reported = found.end - found.start - 1}};
        }
        const Spellings::Form form = spellings_->form_of(match.pattern);
        const std::string_view pattern = patterns_.name_of(form.listed);
        if (format_.bed) {
          records.append_bed(out, match, pattern, form.is_reversed);
        } else {
          records.append(out, match, pattern);
        }
        ++count;
        if (out.size() >= most_unprinted) print();
      }
    }
    print();
    return {count, matches.matcher.cursor()};
  }

  RecordFormat format_;
  std::optional<std::size_t> around_;
};

}  // namespace

std::unique_ptr<Command> make_find() { return std::make_unique<Find>(); }

}  // namespace cli
