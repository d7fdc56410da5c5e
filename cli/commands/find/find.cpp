#include "commands/commands.hpp"
#include "commands/find/format.hpp"
#include "commands/search/occurrences.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

class Lister final : public MatchSink {
 public:
  Lister(const Search& search, const FindFormat& format) : search_(search), format_(format) {}

  [[nodiscard]] Needs needs() const override {
    return {Detail::matches, format_.numbers_lines(), !format_.bed, format_.context()};
  }

  /// Stops at the first match whose result needs bytes that a paused input has not given yet.
  occur::Cursor take(const BlockMatches& matches, Draft& draft) const override {
    const auto& [origin, block, matcher, most] = matches;
    std::span<const occur::Match> batch = matcher.next();
    if (batch.empty()) return matcher.cursor();
    const std::string head =
        format_.head(origin.name, search_.prints_path(origin.is_one_of_several), search_.style);
    Results results(format_, search_.style, head, block);

    for (std::uint64_t left = most; !batch.empty(); batch = matcher.next()) {
      for (const occur::Match& found : batch) {
        const occur::Match match{found.start - block.offset, found.end - block.offset};
        if (left-- == 0 || (block.values == nullptr && !results.is_complete(match)))
          return {.start = found.start, .reported = found.end - found.start - 1};
        const Spelling spelling = matcher.spelling_of(found);
        const Sought sought{search_.patterns.name_of(spelling.listed), spelling.form};
        if (block.values != nullptr) {
          results.append_value(draft.out, matcher.document(), found, sought);
        } else if (format_.bed) {
          results.append_bed(draft.out, matcher.document(), match, sought);
        } else {
          results.append(draft.out, match, sought);
        }
        ++draft.count;
        draft.commit_if_full();
      }
    }
    return matcher.cursor();
  }

 private:
  const Search& search_;
  const FindFormat& format_;
};

class Find final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints every occurrence of PATTERN, overlapping ones too, as LINE:COLUMN:TEXT. With no "
        "PATH, or with -, it reads standard input. Exits with 0 if it found any, 1 if not, and 2 "
        "after an error.",
        {
            {"occur find timeout server.log", "Each occurrence with its line and column."},
            {"occur find -iw -e error -e fatal logs/",
             "Either word, in any case, in all files under logs/, compressed ones too."},
            {"occur find --fold all 'rene muller' letters/",
             "Also René MÜLLER, even across a line break."},
            {"occur find --field text --id id café shard.jsonl.zst",
             "In one field of JSON Lines, however it is escaped."},
            {R"(occur find --escapes 'end\nbegin' dump.sql)", "A pattern over two lines."},
            {"occur find --hex 'ff d8 ff e?' disk.img", "The offset of each JPEG header."},
        },
        {"ignore-case", "whole-words", "pattern", "file", "fold", "field", "only-matching",
         "files-with-matches", "json", "include", "gitignore"}};
  }

  Flags flags() override {
    constexpr std::size_t most_around = 1'000'000;
    return occurrences_.flags({
        {'o', "only-matching", "", "Print the match alone, without its line.",
         sets(format_.only_matching)},
        {'b', "byte-offset", "", "Print the byte offset in place of LINE:COLUMN.",
         sets(format_.byte_offset)},
        {0, "around", "N",
         "Show up to N bytes on each side. The default is 80, or 0 with --hex or --letters.",
         stores_number(around_, 0, most_around)},
        {0, "letters", "", "With --fasta, add a column with the matched letters.",
         sets(format_.letters)},
        {0, "json", "", "Print JSON Lines.", sets(format_.json)},
        no_op_flag('n', "line-number", "Changes nothing: lines are numbered anyway."),
    });
  }

  Status run(Operands operands) override {
    if (search_.answers_version()) return success;
    occurrences_.take_patterns(operands);
    format_.hex = search_.pattern_flags.notation == Notation::hex;
    format_.around = around_.value_or(format_.hex || format_.letters ? 0 : format_.around);
    format_.bed = search_.inputs.decoding.fasta;
    format_.nucleotides = search_.inputs.decoding.nucleotides;
    format_.names_form = !search_.pattern_flags.also.empty();
    if (format_.letters && !format_.bed) throw UsageFailure("--letters needs --fasta");
    note_idle_flags();
    // BED has the sequence's name in its first column, so paths are printed only on request.
    if (format_.bed && !search_.with_paths) search_.with_paths = false;
    search_.lists_as_json = format_.json;
    warn_of_aliases();
    occurrences_.feed(Lister(search_, format_), std::move(operands));
    return search_.conclude(occurrences_.total() > 0);
  }

 private:
  void note_idle_flags() const {
    if (format_.bed && !format_.letters && (format_.only_matching || around_)) {
      search_.note_idle_flag(around_ ? "--around" : "-o",
                             "in BED; --letters adds the matched letters");
    } else if (around_ && format_.only_matching) {
      search_.note_idle_flag("--around", "with -o, which prints the match alone");
    } else if (around_ && format_.json && !format_.letters) {
      search_.note_idle_flag("--around", "with --json, which has the match alone");
    }
    if (format_.byte_offset && format_.bed)
      search_.note_idle_flag("-b", "with --fasta, whose positions count a sequence's letters");
    if (format_.byte_offset && format_.json && search_.inputs.decoding.records)
      search_.note_idle_flag("-b", "with --json on records, where start counts in the value");
    if (format_.json && (search_.with_paths == false || search_.style.ends_paths_with_nul())) {
      search_.note_idle_flag(search_.with_paths == false ? "-h" : "-Z",
                             "with --json, which always has the path as a member");
    }
  }

  void warn_of_aliases() const {
    const PatternSet& patterns = search_.patterns;
    if (patterns.aliases().empty() || !search_.gives_hints_on_results()) return;
    const PatternSet::Alias& alias = patterns.aliases().front();
    console::message(fmt::format(
        "warning: results name only the first of equal motifs, so '{}' is listed as '{}'",
        alias.name, excerpt(patterns.name_of(alias.number))));
  }

  Search search_;
  OccurrenceSearch occurrences_{search_};
  FindFormat format_;
  std::optional<std::size_t> around_;
};

}  // namespace

std::unique_ptr<Command> make_find() { return std::make_unique<Find>(); }

}  // namespace cli
