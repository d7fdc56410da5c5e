#include <algorithm>
#include <filesystem>

#include "commands/commands.hpp"
#include "commands/replace/audit.hpp"
#include "commands/replace/in_place.hpp"
#include "commands/replace/pairs.hpp"
#include "commands/replace/pass.hpp"
#include "options/input_flags.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "output/style.hpp"
#include "patterns/json_patterns.hpp"
#include "patterns/lazy_finder.hpp"
#include "patterns/lookalikes.hpp"
#include "patterns/pattern_flags.hpp"
#include "run/interrupts.hpp"
#include "utf8.hpp"

namespace cli {
namespace {

/// Whether the path, with its links resolved, is or lies in a directory such as .git.
bool is_in_version_control(const std::string& path) {
  std::error_code unknown;
  return std::ranges::any_of(components_of(std::filesystem::canonical(path, unknown).native()),
                             is_version_control);
}

/// Returns why a named directory must not be rewritten, or "". Users name .git by accident, since a
/// shell's .* expands to it.
std::string refusal_of_directory(const std::string& path) {
  return is_in_version_control(path)
             ? "holds a version-control system's own files, which a rewrite would corrupt"
             : "";
}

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
            {"occur replace --in-place --dry-run -w colour color src/",
             "Which files would change."},
            {"occur replace --in-place --pairs renames.tsv src/", "A table of OLD<tab>NEW lines."},
            {"occur replace --mask secrets.txt < app.log", "Hides secrets, overlapping ones too."},
            {"occur replace --in-place --field message --mask names.txt logs/",
             "The same in one field of JSON Lines, which stay sound."},
        }};
  }

  Flags flags() override {
    const auto refused = [](char letter, std::string_view name, std::string_view why) {
      return Flag{letter, name, "", "",
                  [why](const std::string& /*none*/) { throw Failure("{}", why); }};
    };
    const Flags replacing{
        {0, "pairs", "FILE",
         "Take OLD and NEW from each line of FILE, with a tab between them, or as CSV. Every "
         "operand is then a path.",
         appends(pair_files_)},
        {0, "mask", "FILE",
         "Treat each line of FILE as a secret, and hide every byte of its occurrences. Every "
         "operand is then a path.",
         appends(secret_files_)},
        {0, "with", "TEXT", "What --mask writes in place of a secret. The default is ***.",
         stores(mask_)},
        {.name = "in-place",
         .help = "Rewrite the files, with no backup. Each file is replaced atomically.",
         .apply = sets(in_place_),
         .why_no_value = "it makes no backup, so copy the files first, or look with --dry-run"},
        {0, "dry-run", "",
         "Change nothing; print PATH:N for each file that would get N replacements.",
         sets(dry_run_)},
        refused('i', "", "is ambiguous here: use --ignore-case or --in-place"),
        refused(0, "archives", "replace cannot write into an archive; unpack it first"),
        refused(0, "normalize",
                "it would change text outside the matches; use --fold, or list both spellings with "
                "--pairs"),
    };
    return join(
        section("Replacing", replacing),
        section(
            "Patterns",
            Flags{ignore_case_flag(options_, 0), fold_flag(options_), whole_words_flag(options_)},
            notation_flags(notation_)),
        section("JSON Lines", inputs_.record_flags()), section("Files", inputs_.file_flags()),
        section("Decoding", inputs_.decoding_flags()),
        section("Other options", inputs_.running_flags()));
  }

  Status run(Operands operands) override {
    inputs_.decoding.raw |= notation_ == Notation::hex;
    inputs_.selection.needs_all_ignore_rules = true;
    const Pairs pairs = take_pairs(operands);
    const bool names_no_path = operands.empty() && !inputs_.has_list();
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::never);
    if (std::ranges::count(list_files(), standard_input) > 0 && paths.read_standard_input()) {
      throw UsageFailure("standard input cannot hold both the list and the text");
    }
    const occur::Replacer replacer = pairs.replacer(options_);
    const bool raw = inputs_.decoding.raw;
    if (!raw && notation_ == Notation::plain && !pairs.news_are_utf8()) {
      throw Failure("a new text is not UTF-8; to write such bytes, use --raw or --escapes");
    }
    if (in_place_ && names_no_path) throw UsageFailure("--in-place needs a PATH");
    if (dry_run_ && names_no_path && lacks_piped_input())
      throw UsageFailure("--dry-run needs a PATH, or text on standard input");
    // A dry run on files makes the same checks as --in-place, so that it predicts that run.
    in_place_ |= dry_run_ && !paths.read_standard_input();
    for (const std::string& path : list_files()) {
      if (struct stat list{}; in_place_ && ::stat(path.c_str(), &list) == 0)
        list_statuses_.push_back(list);
    }
    const Spellings olds(pairs.olds());
    const occur::Mode mode =
        secret_files_.empty() ? occur::Mode::leftmost_longest : occur::Mode::all;
    const Pass pass{replacer,
                    {olds, replacer.finder(), mode},
                    in_place_ && !raw,
                    !raw && !pairs.news_are_ascii(),
                    options_.fold != occur::Fold::none || !utf8::is_ascii(pairs.olds().bytes()),
                    inputs_.decoding.records ? std::optional(RecordReplacer(pairs)) : std::nullopt};
    add_clues(inputs_.decoding, pairs.olds(), options_);
    if (!secret_files_.empty())
      audit_.emplace(pairs.olds(), replacer.finder(), options_, inputs_.decoding);

    const bool writes_files = in_place_ && !dry_run_;
    if (writes_files) tidy_up_on_interrupt();
    writes_beyond_ascii_ = !pairs.news_are_ascii();
    if (in_place_) paths.refusal_of_directory = refusal_of_directory;
    if (!inputs_.is_silent) inputs_.decoding.patterns = lazy_finder(pairs.olds(), options_);
    Risks risks = Risks::of(pairs.olds().bytes(), inputs_.decoding, options_.fold);
    risks.unspaced_words = finder_for_unspaced_words(pairs.olds(), options_, inputs_.decoding);
    risks.rewrites = true;
    risks.json_escapes = risky_json_escapes(inputs_.decoding, pairs.olds(), true);
    risks.unescaped_news = !raw && !pass.records && pairs.would_break_json();
    risks.mixed_encodings = false;  // Pass reports them where they matter.
    if (in_place_)
      risks.containers = risks.archive_behind_prefix = false;  // It reports them itself.
    Runner runner({.threads = inputs_.decoding.threads,
                   .decoding = inputs_.decoding,
                   .globs = inputs_.selection.globs,
                   .risks = risks,
                   .is_silent = inputs_.is_silent,
                   .open = [this](const Path& path) { return open(path); }});
    {
      const Progress progress(
          "Replacing", [&] { return paths.total_size().value_or(0) * (writes_files ? 2 : 1); });
      runner.run(paths, [&](Job& job) { replace(job, pass); });
    }
    runner.give_hints();
    if (!inputs_.is_silent) give_hints(pairs, runner);
    if (writes_files) {
      console::tell_totals(
          fmt::format("{} in {}", amount(replacements_, "replacement"), amount(changed_, "file")));
    }
    return runner.failed() ? trouble : success;
  }

 private:
  void give_hints(const Pairs& pairs, const Runner& runner) const {
    if (skipped_ > 0) {
      console::message(fmt::format("skipped {} that {} binary or compressed; {}",
                                   amount(skipped_, "file"), skipped_ == 1 ? "is" : "are",
                                   audit_ ? "no secret was found there" : "see --raw"));
    }
    if (replacements_ > 0 || runner.failed() || !runner.has_read_input()) return;
    if (const std::string hint = hint_on_lookalikes(pairs.olds(), notation_); !hint.empty())
      console::message(hint);
  }

  [[nodiscard]] const std::vector<std::string>& list_files() const {
    return secret_files_.empty() ? pair_files_ : secret_files_;
  }

  Pairs take_pairs(Operands& operands) const {
    if (mask_ && secret_files_.empty()) throw UsageFailure("--with needs --mask");
    if (!secret_files_.empty() && !pair_files_.empty())
      throw UsageFailure("--mask and --pairs cannot be used together");
    Pairs pairs(options_);
    for (const std::string& path : secret_files_)
      pairs.add_secrets(ListFile(path, notation_), mask_ ? decode(*mask_, notation_) : "***");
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

  [[nodiscard]] Input open(const Path& path) const {
    if (in_place_ && path.may_block) throw Failure("--in-place needs a regular file");
    if (in_place_ && !path.is_named && inputs_.selection.follows_links &&
        is_in_version_control(path.text))
      throw PassOver{};
    Input input = open_encoded(path, inputs_.decoding);
    for (const struct stat& list : list_statuses_) {
      if (is_same_file(list, input.file->status()))
        leave_out(path, secret_files_.empty() ? "is also the list of pairs"
                                              : "is also the list of secrets");
    }
    return input;
  }

  void replace(Job& job, const Pass& pass) {
    try {
      if (audit_ && in_place_ && inputs_.decoding.raw) audit_->check_raw(job.path);
      in_place_ || dry_run_ ? count_first(job, pass) : print(job, pass);
    } catch (const NotText& refusal) {
      if (audit_ && !job.path.may_block) audit_->check_skipped(job.path, refusal);
      if (job.input.is_named) {
        throw Failure(
            "{}{}", refusal.cause,
            refusal.suits_raw && !pass.records ? "; --raw replaces in the bytes as stored" : "");
      }
      ++skipped_;
    }
  }

  /// A file that could fail on its encoding is checked in a first pass, so that a failure prints no
  /// partial output.
  void print(Job& job, const Pass& pass) {
    if (!job.path.may_block &&
        (pass.needs_utf8 || job.input.guess || !job.input.encoding.empty())) {
      if (!pass.run(job, [](std::string_view /*unwanted*/) {})) return;
      job.input = open(job.path);
    }
    const Pass::Outcome outcome =
        pass.run(job, [&](std::string_view bytes) { job.out.print(bytes); })
            .value_or(Pass::Outcome());
    replacements_ += outcome.replacements;
    check_nothing_left(outcome);
  }

  static void check_nothing_left(const Pass::Outcome& outcome) {
    if (outcome.left_line)
      throw Failure("line {}: is not JSON, so it was left with its match", *outcome.left_line);
  }

  /// Carries out --in-place or --dry-run. It counts first, so a file with no match is not written.
  void count_first(Job& job, const Pass& pass) {
    Audit::Watch result = audit_ ? audit_->watch_result_of(job.input) : Audit::Watch();
    const Pass::Outcome outcome = pass.run(job, [&](std::string_view bytes) { result.feed(bytes); })
                                      .value_or(Pass::Outcome());
    if (outcome.replacements > 0) rewrite_or_list(job, pass, outcome.replacements);
    check_nothing_left(outcome);
    if (result.finish()) {
      throw Failure(
          "holds a secret in another encoding than it is read in, which is not masked; "
          "see --encoding and --raw");
    }
  }

  void rewrite_or_list(Job& job, const Pass& pass, std::uint64_t count) {
    if (const Input& input = job.input; in_place_ && writes_beyond_ascii_ && input.mark.empty() &&
                                        !input.encoding.empty() && unit_size(input.encoding) == 1 &&
                                        is_plainly_utf8(*input.file)) {
      throw Failure(
          "is UTF-8, so writing {0} into it would spoil it; --encoding auto:{0} takes each file as "
          "it is",
          input.encoding);
    }
    if (dry_run_) job.out.wait_until_first();  // A file with two names is then listed by its first.
    if (in_place_ && !files_.claim(job.path.text, job.input.file->status())) return;
    bool done = true;
    if (dry_run_) {
      job.out.print(fmt::format("{}{}\n", Style().path(job.input.name), count));
    } else {
      const Input original = std::exchange(job.input, open(job.path));
      files_.rewrite(job.path.text, *original.file, [&](Encoder::Sink sink) {
        return done = pass.run(job, std::move(sink)).has_value();
      });
    }
    if (!done) return;
    replacements_ += count;
    ++changed_;
  }

  std::vector<std::string> pair_files_;
  std::vector<std::string> secret_files_;
  std::optional<std::string> mask_;
  Notation notation_ = Notation::plain;
  occur::Options options_;
  InputFlags inputs_;
  bool in_place_ = false;
  bool dry_run_ = false;
  bool writes_beyond_ascii_ = false;

  std::vector<struct stat> list_statuses_;
  std::optional<Audit> audit_;
  InPlace files_;
  std::atomic<std::uint64_t> replacements_ = 0;
  std::atomic<std::uint64_t> changed_ = 0;
  std::atomic<std::uint64_t> skipped_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_replace() { return std::make_unique<Replace>(); }

}  // namespace cli
