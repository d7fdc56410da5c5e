#include <algorithm>

#include "commands/commands.hpp"
#include "commands/replace/pairs.hpp"
#include "commands/replace/rewriter.hpp"
#include "common/utf8.hpp"
#include "options/input_flags.hpp"
#include "options/style_flags.hpp"
#include "output/console.hpp"
#include "patterns/json_patterns.hpp"
#include "patterns/lazy_finder.hpp"
#include "patterns/lookalikes.hpp"
#include "patterns/pattern_flags.hpp"
#include "run/interrupts.hpp"

namespace cli {
namespace {

class Replace final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Replaces OLD by NEW, leftmost and longest first, in one pass. Both are plain text. The "
        "result goes to standard output unless --in-place is given. Exits with 0 whether or not "
        "anything matched, and 2 after an error.",
        {
            {"occur replace http:// https:// < old.sql > new.sql",
             "A stream, with lines of any length."},
            {"occur replace --diff -w colour color src/", "What --in-place would change."},
            {"occur replace --in-place --pairs renames.tsv src/", "A table of OLD<tab>NEW lines."},
            {"occur replace --mask secrets.txt --also json,url,base64 < app.log",
             "Hides secrets, also where they overlap, or are escaped or encoded."},
            {"occur replace --in-place --recompress --jsonl --mask secrets.txt logs/",
             "Rotated JSON logs, which stay sound, each in its own format."},
        },
        {"in-place", "dry-run", "diff", "whole-words", "pairs", "mask", "with", "recompress",
         "field"}};
  }

  Flags flags() override {
    const auto refused = [](char letter, std::string_view name, std::string_view why) {
      return Flag{letter, name, "", "",
                  [why](const std::string& /*none*/) { throw Failure("{}", why); }};
    };
    const Flags replacing{
        {0, "pairs", "FILE",
         "Take OLD<tab>NEW, or CSV, from each line of FILE. Every operand is then a path.",
         appends(pair_files_)},
        {0, "mask", "FILE",
         "Hide every occurrence of each line of FILE. Every operand is then a path.",
         appends(secret_files_)},
        {0, "with", "TEXT", "What --mask writes. The default is ***.", stores(mask_)},
        {.name = "in-place",
         .help = "Rewrite each file atomically, with no backup.",
         .apply = sets(delivery_.in_place),
         .why_no_value = "it makes no backup, so copy the files first, or look with --dry-run"},
        {0, "dry-run", "", "Only print PATH:N for each file that would change.",
         sets(delivery_.dry_run)},
        {0, "diff", "", "Only print the diff of what --in-place would do.",
         sets(delivery_.shows_diff)},
        {0, "recompress", "", "Take gzip, zstd, xz and bzip2, and keep the format.",
         sets(delivery_.recompresses)},
        refused('i', "", "is ambiguous here: use --ignore-case or --in-place"),
        refused(0, "archives", "replace cannot write into an archive; unpack it first"),
        refused(0, "normalize",
                "it would change text outside the matches; use --fold, or list both spellings with "
                "--pairs"),
    };
    Flag colour = colour_flag(delivery_.style);
    colour.apply = [this, apply = colour.apply](const std::string& when) {
      apply(when);
      has_colour_flag_ = true;
    };
    return join(section("Replacing", replacing),
                section("Patterns",
                        Flags{ignore_case_flag(options_, 0), fold_flag(options_),
                              whole_words_flag(options_), also_flag(also_)},
                        notation_flags(notation_)),
                section("JSON Lines", inputs_.record_flags()),
                section("Files", inputs_.file_flags()),
                section("Decoding", inputs_.decoding_flags()),
                section("Other options", Flags{colour}, inputs_.running_flags()));
  }

  Status run(Operands operands) override {
    inputs_.decoding.raw |= notation_ == Notation::hex;
    check_flags();
    delivery_.dry_run |= delivery_.shows_diff;
    inputs_.selection.needs_all_ignore_rules = true;
    const PairList pairs = take_pairs(operands);
    const bool names_no_path = operands.empty() && !inputs_.has_list();
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::never);
    if (std::ranges::count(list_files(), standard_input) > 0 && paths.read_standard_input()) {
      throw UsageFailure("standard input cannot hold both the list and the text");
    }
    check_forms(also_, pairs.olds(), options_, inputs_.decoding);
    const bool in_records = inputs_.decoding.records.has_value();
    const Substitution substitution(pairs, options_, also_, in_records);
    const bool raw = inputs_.decoding.raw;
    if (!raw && notation_ == Notation::plain && !pairs.news_are_utf8()) {
      throw Failure("a new text is not UTF-8; to write such bytes, use --raw or --escapes");
    }
    if (delivery_.in_place && names_no_path) throw UsageFailure("--in-place needs a PATH");
    if (delivery_.dry_run && names_no_path && lacks_piped_input())
      throw UsageFailure("--{} needs a PATH, or text on standard input",
                         delivery_.shows_diff ? "diff" : "dry-run");
    // A dry run on files makes the same checks as --in-place, so that it predicts that run.
    delivery_.in_place |= delivery_.dry_run && !paths.read_standard_input();
    // Bytes that are not UTF-8 could break a record.
    if (in_records &&
        !(pairs.news_are_utf8() && std::ranges::all_of(pairs.olds().all(), occur::utf8::is_valid)))
      throw Failure("with --jsonl, the old and the new texts must be UTF-8");
    const Pass pass{
        substitution, delivery_.in_place && !raw, !raw && !pairs.news_are_ascii(),
        options_.fold != occur::Fold::none || !occur::utf8::is_ascii(pairs.olds().bytes())};
    add_clues(inputs_.decoding, substitution.query().spellings, options_);
    std::optional<Audit> audit;
    if (!secret_files_.empty())
      audit.emplace(pairs.olds(), substitution.query(), options_, inputs_.decoding);
    Rewriter rewriter(delivery_, inputs_, pass, audit ? &*audit : nullptr, list_files());

    if (delivery_.writes_files()) tidy_up_on_interrupt();
    if (delivery_.in_place) paths.refusal_of_directory = refusal_of_directory;
    if (!inputs_.is_silent) inputs_.decoding.patterns = lazy_finder(pairs.olds(), options_);
    Runner runner({.activity = "Replacing",
                   .readings = delivery_.writes_files() ? 2U : 1U,
                   .decoding = inputs_.decoding,
                   .risks = risks_of(pairs),
                   .is_silent = inputs_.is_silent,
                   .open = [&](const Path& path) { return rewriter.open(path); }});
    runner.run(paths, [&](Job& job) { rewriter.replace(job); });
    runner.give_hints();
    if (!inputs_.is_silent) {
      rewriter.give_hints();
      if (!rewriter.has_replaced() && !runner.failed() && runner.has_read_input()) {
        if (const std::string hint = hint_on_lookalikes(pairs.olds(), notation_); !hint.empty())
          console::message(hint);
      }
    }
    if (delivery_.writes_files()) rewriter.tell_totals();
    return runner.failed() ? trouble : success;
  }

 private:
  void check_flags() const {
    const auto refuse_if = [](bool is_wrong, std::string_view why) {
      if (is_wrong) throw UsageFailure("{}", why);
    };
    const bool masks = !secret_files_.empty();
    const bool diffs = delivery_.shows_diff;
    refuse_if(mask_ && !masks, "--with needs --mask");
    refuse_if(!also_.empty() && !masks,
              "--also needs --mask, since NEW would not be written in those forms");
    refuse_if(masks && !pair_files_.empty(), "--mask and --pairs cannot be used together");
    refuse_if(delivery_.recompresses && inputs_.decoding.raw,
              "--recompress does not go with --raw or --hex");
    refuse_if(diffs && masks,
              "--diff does not go with --mask, whose secrets it would print; use --dry-run");
    refuse_if(diffs && delivery_.recompresses,
              "--diff does not go with --recompress, since patch cannot apply it; use --dry-run");
    refuse_if(diffs && delivery_.dry_run, "--diff and --dry-run cannot be used together");
    refuse_if(has_colour_flag_ && !diffs && !delivery_.dry_run,
              "--color needs --diff or --dry-run");
  }

  [[nodiscard]] Risks risks_of(const PairList& pairs) const {
    Risks risks = Risks::of(pairs.olds().bytes(), inputs_.decoding, options_.fold);
    risks.unspaced_words = finder_for_unspaced_words(pairs.olds(), options_, inputs_.decoding);
    risks.rewrites = true;
    risks.symbolic_links = !secret_files_.empty();
    risks.wide_text &= !also_.contains(Form::utf16_le);
    risks.json_escapes = risky_json_escapes(inputs_.decoding, pairs.olds(), also_, true);
    risks.unescaped_news =
        !inputs_.decoding.raw && !inputs_.decoding.records && pairs.would_break_json();
    risks.mixed_encodings = false;  // Pass reports them where they matter.
    if (delivery_.in_place)
      // Rewriter reports containers itself.
      risks.containers = risks.archive_behind_prefix = false;
    return risks;
  }

  [[nodiscard]] const std::vector<std::string>& list_files() const {
    return secret_files_.empty() ? pair_files_ : secret_files_;
  }

  PairList take_pairs(Operands& operands) const {
    PairList pairs(options_);
    for (const std::string& path : secret_files_)
      pairs.add_secrets(ListFile(path, notation_),
                        mask_ ? decode(*mask_, notation_) : Pattern{"***"});
    for (const std::string& path : pair_files_) pairs.add(ListFile(path, notation_));
    if (!list_files().empty()) {
      if (pairs.olds().size() == 0 && !inputs_.is_silent)
        console::message("the list is empty, so nothing is replaced");
      return pairs;
    }
    if (operands.size() < 2)
      throw UsageFailure("{} missing", operands.empty() ? "OLD and NEW are" : "NEW is");
    pairs.add(decode(operands[0], notation_), decode(operands[1], notation_));
    operands.erase(operands.begin(), operands.begin() + 2);
    return pairs;
  }

  std::vector<std::string> pair_files_;
  std::vector<std::string> secret_files_;
  std::optional<std::string> mask_;
  Notation notation_ = Notation::plain;
  occur::Options options_;
  Forms also_;
  InputFlags inputs_;
  Delivery delivery_;
  bool has_colour_flag_ = false;
};

}  // namespace

std::unique_ptr<Command> make_replace() { return std::make_unique<Replace>(); }

}  // namespace cli
