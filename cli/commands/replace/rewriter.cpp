#include "commands/replace/rewriter.hpp"

#include <algorithm>
#include <filesystem>

#include "output/console.hpp"
#include "output/style.hpp"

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
    delivery_.in_place || delivery_.dry_run ? count_first(job) : print(job);
  } catch (const NotText& refusal) {
    if (audit_ && !job.path.may_block) audit_->check_skipped(job.path, refusal);
    if (job.input.is_named) {
      throw Failure(
          "{}{}", refusal.cause,
          refusal.suits_raw && !pass_.records ? "; --raw replaces in the bytes as stored" : "");
    }
    ++skipped_;
  }
}

/// A file that could fail on its encoding is checked in a first pass, so that a failure prints no
/// partial output.
void Rewriter::print(Job& job) {
  if (!job.path.may_block && (pass_.needs_utf8 || job.input.guess || !job.input.encoding.empty())) {
    if (!pass_.run(job, [](std::string_view /*unwanted*/) {})) return;
    job.input = open(job.path);
  }
  const Pass::Outcome outcome =
      pass_.run(job, [&](std::string_view bytes) { job.out.print(bytes); })
          .value_or(Pass::Outcome());
  replacements_ += outcome.replacements;
  check_nothing_left(outcome);
}

/// Carries out --in-place or --dry-run. It counts first, so a file with no match is not written.
void Rewriter::count_first(Job& job) {
  Audit::Watch result = audit_ ? audit_->watch_result_of(job.input) : Audit::Watch();
  const Pass::Outcome outcome =
      pass_.run(job, [&](std::string_view bytes) { result.feed(bytes); }).value_or(Pass::Outcome());
  if (outcome.replacements > 0) rewrite_or_list(job, outcome.replacements);
  check_nothing_left(outcome);
  if (result.finish()) {
    throw Failure(
        "holds a secret in another encoding than it is read in, which is not masked; "
        "see --encoding and --raw");
  }
}

void Rewriter::rewrite_or_list(Job& job, std::uint64_t count) {
  if (const Input& input = job.input;
      delivery_.in_place && pass_.needs_utf8 && input.mark.empty() && !input.encoding.empty() &&
      unit_size(input.encoding) == 1 && is_plainly_utf8(*input.file)) {
    throw Failure(
        "is UTF-8, so writing {0} into it would spoil it; --encoding auto:{0} takes each file as "
        "it is",
        input.encoding);
  }
  if (delivery_.dry_run)
    job.out.wait_until_first();  // A file with two names is then listed by its first.
  if (delivery_.in_place && !files_.claim(job.path.text, job.input.file->status())) return;
  bool done = true;
  if (delivery_.dry_run) {
    job.out.print(fmt::format("{}{}\n", Style().path(job.input.name), count));
  } else {
    const Input original = std::exchange(job.input, open(job.path));
    files_.rewrite(job.path.text, *original.file, [&](Encoder::Sink sink) {
      return done = pass_.run(job, std::move(sink)).has_value();
    });
  }
  if (!done) return;
  replacements_ += count;
  ++changed_;
}

void Rewriter::tell_skipped() const {
  if (skipped_ == 0) return;
  console::message(fmt::format("skipped {} that {} binary or compressed; {}",
                               amount(skipped_, "file"), skipped_ == 1 ? "is" : "are",
                               audit_ ? "no secret was found there" : "see --raw"));
}

void Rewriter::tell_totals() const {
  console::tell_totals(
      fmt::format("{} in {}", amount(replacements_, "replacement"), amount(changed_, "file")));
}

}  // namespace cli
