#include "commands/commands.hpp"
#include "commands/occurrences.hpp"
#include "output/records.hpp"
#include "run/relay.hpp"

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
             "Two words, in a tree, compressed files too."},
            {"occur find --fasta --both-strands GAATTC genome.fa.gz", "A motif's places as BED."},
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
        {0, "around", "N", "Show at most N bytes of the line on each side (80).",
         stores_number(format_.around, 0, most_around)},
        {0, "json", "", "Print JSON Lines: path, offset, line, column, pattern, match.",
         sets(format_.json)},
        habit('n', "line-number"),
    });
  }

 private:
  void prepare() override {
    format_.hex = wanted_.notation == Notation::hex;
    format_.bed = inputs_.decoding.fasta;
    if (format_.bed && !with_paths_) with_paths_ = false;  // a path would spoil the first column
    OccurrenceCommand::prepare();
  }

  bool search(Job& job) override {
    const std::uint64_t most = most_needed();
    if (only_asks_whether() || most == 0) return count_matches(job) > 0;
    const BlockRule rule{.margin = finder().margin() + format_.margin(),
                         .numbers_lines = format_.numbers_lines()};
    const std::string head = format_.head(job.input.name, names_inputs(), style_);
    Relay relay(job.input, rule, wanted_.options.mode);
    std::uint64_t total = 0;
    each_block(job, rule, [&](const Block& block, Turn& turn, Workspace& workspace) {
      if (most != unlimited) turn.take();  // how many are left depends on earlier blocks
      const std::uint64_t left = most == unlimited ? unlimited : most - total;
      occur::Scan& scan = workspace.scan(finder());
      relay.search(block, turn, scan, [&](const occur::Window& /*window*/, auto claim) {
        const Listed listed = list(scan, Records(format_, style_, head, block), job.input, left,
                                   workspace.out, [&](std::string_view records) {
                                     claim();
                                     job.out.print(records);
                                   });
        total += listed.count;
        if (total == most) turn.stop();
        return listed.rest;
      });
    });
    return total > 0;
  }

  struct Listed {
    std::uint64_t count;
    occur::Window rest;
  };

  /// Prints the scan's matches, up to `most`, and up to the first whose record is not complete.
  Listed list(occur::Scan& scan, Records records, const Input& input, std::uint64_t most,
              std::string& out, auto print) const {
    constexpr std::size_t most_unprinted = std::size_t{1} << 20;
    out.clear();
    std::uint64_t count = 0;
    for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
      for (const occur::Match& match : batch) {
        if (count == most || !records.is_complete(match)) {
          print(out);
          return {count, {.from = match.start, .reported = match.end - match.start - 1}};
        }
        const std::string_view pattern = patterns_[listed(match.pattern)];
        if (input.sequences) {
          records.append_bed(out, match, pattern, *input.sequences, is_reversed(match.pattern));
        } else {
          records.append(out, match, pattern);
        }
        ++count;
        if (out.size() >= most_unprinted) {
          print(out);
          out.clear();
        }
      }
    }
    print(out);
    return {count, scan.rest()};
  }

  RecordFormat format_;
};

}  // namespace

std::unique_ptr<Command> make_find() { return std::make_unique<Find>(); }

}  // namespace cli
