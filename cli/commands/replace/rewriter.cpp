#include "commands/replace/rewriter.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "commands/replace/diff/changes.hpp"
#include "commands/replace/diff/printer.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

/// Whether the path, with its links resolved, is or lies in a directory such as .git.
bool is_in_version_control(const std::string& path) {
  std::error_code unknown;
  return std::ranges::any_of(components_of(std::filesystem::canonical(path, unknown).native()),
                             is_version_control);
}

void check_nothing_left(const Pass::Outcome& outcome) {
  if (outcome.left_line)
    throw Failure("line {}: is not JSON, so it was left with its match", *outcome.left_line);
}

void warn_of_losses(Job& job) {
  const auto warn = [&](std::string_view lost) {
    job.out.message(fmt::format("{}: warning: the result lacks {}", job.input.name, lost));
  };
  if (!job.input.envelope) return;
  const Envelope& envelope = *job.input.envelope;
  if (!envelope.foreign_part.empty())
    warn(fmt::format("{} that the input has", envelope.foreign_part));
  if (!envelope.later_labels.empty())
    warn("the names and comments that gzip has stored for its members after the first");
}

}  // namespace

/// Users name .git by accident, since a shell's .* expands to it.
std::string refusal_of_directory(const std::string& path) {
  return is_in_version_control(path)
             ? "holds a version-control system's own files, which a rewrite would corrupt"
             : "";
}

Rewriter::Rewriter(Delivery delivery, const InputFlags& inputs, const Pass& pass,
                   const Audit* audit, const std::vector<std::string>& lists)
    : delivery_(delivery), inputs_(inputs), pass_(pass), audit_(audit) {
  for (const std::string& path : lists) {
    if (struct stat list{}; delivery_.in_place && ::stat(path.c_str(), &list) == 0)
      list_statuses_.push_back(list);
  }
}

Input Rewriter::open(const Path& path) const {
  if (delivery_.in_place && path.may_block) throw Failure("--in-place needs a regular file");
  if (delivery_.in_place && !path.is_named && inputs_.selection.follows_links &&
      is_in_version_control(path.text))
    throw PassOver{};
  Input input = open_encoded(path, inputs_.decoding);
  for (const struct stat& list : list_statuses_) {
    if (is_same_file(list, input.file->status()))
      leave_out(path, audit_ ? "is also the list of secrets" : "is also the list of pairs");
  }
  return input;
}

void Rewriter::replace(Job& job) {
  try {
    if (audit_ && delivery_.in_place && inputs_.decoding.raw) audit_->check_raw(job.path);
    check_format(job.input);
    // The input may be a pipe, which can be read only once.
    if (delivery_.shows_diff && !delivery_.in_place) {
      const Pass::Outcome outcome = print_diff(job).value_or(Pass::Outcome());
      replacements_ += outcome.replacements;
      return check_nothing_left(outcome);
    }
    delivery_.in_place || delivery_.dry_run ? count_first(job) : print(job);
  } catch (NotText& refusal) {
    refusal.suits_raw &= job.input.compression.empty();
    if (audit_ && !job.path.may_block) audit_->check_skipped(job.path, refusal);
    if (job.input.is_named) {
      throw Failure("{}{}", refusal.cause,
                    refusal.suits_raw && !inputs_.decoding.records
                        ? "; --raw replaces in the bytes as stored"
                        : "");
    }
    ++skipped_;
    if (refusal.needs_recompress) skipped_compressed_ = true;
  }
}

/// Throws NotText for a format that a replacement would corrupt. Only compression counts unless the
/// result is to overwrite the file.
void Rewriter::check_format(const Input& input) const {
  if (!input.compression.empty()) {
    if (!delivery_.recompresses)
      throw as_compressed(input, delivery_.shows_diff ? " without --diff" : "");
    if (input.unopened.kind == ContainerKind::compression)
      throw NotText{"is compressed twice; unpack it first"};
  }
  // A user who asks for --recompress or --mask does not expect an archive, or a compression that
  // cannot be rewritten, to be passed on unchanged.
  const bool minds_packing = (delivery_.recompresses && input.unopened) ||
                             (audit_ && input.unopened.kind == ContainerKind::compression);
  if (const auto refusal =
          pass_.needs_text || minds_packing ? binary_format_of(input) : std::nullopt)
    throw NotText(*refusal);
}

/// A file that could fail on its encoding is checked in a first pass, so that a failure prints no
/// partial output.
void Rewriter::print(Job& job) {
  if (!job.input.compression.empty() && ::isatty(STDOUT_FILENO) == 1) {
    throw Failure(
        "its {} data is not written to a terminal; redirect the output, or use --in-place",
        job.input.compression);
  }
  if (audit_) audit_->check_envelope(job.input, /*is_rewritten=*/true);
  if (!job.path.may_block && (pass_.needs_utf8 || job.input.guess || !job.input.encoding.empty())) {
    if (!pass_.run(job, [](std::string_view /*unwanted*/) {})) return;
    job.input = open(job.path);
  }
  if (delivery_.recompresses) {
    const std::scoped_lock lock(mutex_);
    printed_formats_.insert(job.input.compression);
  }
  Compressor compressor(job.input, inputs_.decoding.threads,
                        [&](std::string_view bytes) { job.out.print(bytes); });
  const auto outcome = pass_.run(job, [&](std::string_view bytes) { compressor.write(bytes); });
  // A damaged input gets no end mark, so that its result does not look complete.
  if (!outcome) return;
  compressor.finish();
  replacements_ += outcome->replacements;
  warn_of_losses(job);
  check_nothing_left(*outcome);
}

/// Carries out --in-place or --dry-run. It counts first, so a file with no match is not written.
void Rewriter::count_first(Job& job) {
  SecretWatch result = audit_ ? audit_->watch_result_of(job.input) : SecretWatch();
  InPlace::HeadStart head_start(files_, job.path.text, job.input, inputs_.decoding.threads);
  const bool writes = delivery_.writes_files();
  const auto on_result = [&](std::string_view bytes) {
    result.feed(bytes);
    if (writes) head_start.write(bytes);
  };
  const auto on_draft = [&](const Block& /*block*/, const Draft& draft) {
    if (writes && draft.count > 0) head_start.note_replacement();
  };
  const auto outcome = pass_.run(job, on_result, {on_draft});
  if (!outcome) return;
  if (outcome->replacements > 0) {
    check_rewritable(job);
    if (writes ? rewrite(job, head_start.successor) : foretell(job, outcome->replacements)) {
      warn_of_losses(job);
      replacements_ += outcome->replacements;
      ++changed_;
    }
  }
  check_nothing_left(*outcome);
  if (result.finish()) {
    throw Failure(
        "holds a secret in another encoding than it is read in, which is not masked; "
        "see --encoding and --raw");
  }
  if (audit_) audit_->check_envelope(job.input, outcome->replacements > 0);
}

void Rewriter::check_rewritable(const Job& job) const {
  const Input& input = job.input;
  if (!delivery_.in_place) return;
  if (input.envelope && !input.envelope->foreign_part.empty()) {
    throw Failure("has {}, which a rewrite would lose; to do without it, leave out --in-place",
                  input.envelope->foreign_part);
  }
  if (pass_.needs_utf8 && input.mark.empty() && !input.encoding.empty() &&
      unit_size(input.encoding) == 1 && is_plainly_utf8(*open(job.path).source)) {
    throw Failure(
        "is UTF-8, so writing {0} into it would spoil it; --encoding auto:{0} takes each file as "
        "it is",
        input.encoding);
  }
}

/// Prints the result of --dry-run or --diff for one file. Returns false if the file has been dealt
/// with under another name, or cannot be read again.
bool Rewriter::foretell(Job& job, std::uint64_t replacements) {
  job.out.wait_until_first();  // A file with two names is then listed by its first.
  if (delivery_.in_place && !files_.claim(job.path.text, job.input.file->status())) return false;
  if (!delivery_.shows_diff) {
    job.out.print(fmt::format("{}{}\n", delivery_.style.path(job.input.name), replacements));
    return true;
  }
  job.input = open(job.path);
  return print_diff(job).has_value();
}

std::optional<Pass::Outcome> Rewriter::print_diff(Job& job) {
  DiffPrinter printer(job, delivery_.style);
  Changes changes(job.input, std::bind_front(&DiffPrinter::print, &printer));
  const auto outcome =
      pass_.run(job, [](std::string_view /*unwanted*/) {},
                {.on_draft = std::bind_front(&Changes::add, &changes), .needs_alignments = true});
  if (outcome) changes.finish();
  if (printer.has_named_outsider()) named_outsider_ = true;
  return outcome;
}

/// Replaces the file. It reads the file again, unless the first reading has written the successor
/// already. Returns false in the same cases as foretell().
bool Rewriter::rewrite(Job& job, std::optional<InPlace::Successor>& successor) {
  if (!files_.claim(job.path.text, job.input.file->status())) return false;
  if (!successor) {
    successor.emplace(files_, job.path.text, job.input, inputs_.decoding.threads);
    job.input = open(job.path);
    if (!pass_.run(job, [&](std::string_view bytes) { successor->write(bytes); })) return false;
  }
  successor->commit();
  return true;
}

void Rewriter::give_hints() const {
  if (printed_formats_.size() > 1) {
    console::message(
        "warning: the output joins different formats, so no one program unpacks it; use "
        "--in-place, or a run for each");
  }
  if (named_outsider_) {
    console::message(
        "the diff names a file outside the current directory, which patch refuses; run both in a "
        "directory above it");
  }
  if (skipped_ == 0) return;
  std::string text = fmt::format("skipped {} that {} binary", amount(skipped_, "file"),
                                 skipped_ == 1 ? "is" : "are");
  if (!delivery_.recompresses) text += audit_ ? " or compressed" : " or compressed; see --raw";
  if (audit_) text += "; no secret was found there";
  if (skipped_compressed_) text += audit_ ? "; see --recompress" : " and --recompress";
  console::message(text);
}

void Rewriter::tell_totals() const {
  console::tell_totals(
      fmt::format("{} in {}", amount(replacements_, "replacement"), amount(changed_, "file")));
}

}  // namespace cli
