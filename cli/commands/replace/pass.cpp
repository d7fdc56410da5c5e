// One pass of `replace` over an input: decode it to UTF-8, replace block by
// block, and encode the result as the input was encoded.
//
// Several threads each replace in one block, into a draft. The drafts are committed in order (see
// run/block_search.hpp). The invariants are:
//
// 1. Only a commit touches the encoder, the count, the UTF-8 verdict and the encoding error.
// 2. Once there is an encoding error, nothing more is written.
// 3. An encoding error is stored, and thrown only when the pass ends. If binary files are refused
//    (`needs_text`), the pass reads on, because a later NUL would show that the file is binary. A
//    binary file found in a directory is only skipped, whereas an encoding error fails the run.
//
// Example: `replace --in-place cafe café DIR` on a file of three blocks. --in-place sets
// `needs_text`, and makes the sink a temporary file. The "é" sets `needs_utf8`.
//
//   "a cafe"     "a café" is written, and the count is 1.
//   "\xff menu"  This is not UTF-8, and the new "é" would mix two encodings. The error is stored.
//   "\0"         NotText is thrown, so the file is skipped and the stored error is dropped.
//
// Without the third block, the stored error is thrown. Either way the temporary file is
// discarded, and the user's file stays as it is.
#include "commands/replace/pass.hpp"

#include "common/utf8.hpp"
#include "input/judging/characters.hpp"
#include "patterns/matcher.hpp"
#include "run/block_search.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// Whether the block's new bytes are UTF-8. A character that the block's end cuts is checked with
/// the next block, which holds all of it because blocks overlap by more than a character.
bool is_block_utf8(const Block& block) {
  constexpr std::size_t longest_cut_character = 3;
  const std::size_t from = block.fresh - std::min(block.fresh, longest_cut_character);
  const std::string_view text = block.text.substr(occur::utf8::floor(block.text, from));
  const std::size_t unchecked = block.ending == Ending::last ? 0 : longest_cut_character;
  return occur::utf8::valid_prefix(text) + unchecked >= text.size();
}

/// A looser check than is_block_utf8(). It is many times faster, and still notices a code page.
bool is_block_shaped_as_utf8(const Block& block) {
  for (NonAsciiSegments segments(block, 0); segments.next();) {
    if (!segments.is_utf8()) return false;
  }
  return true;
}

/// The state that the threads share during one pass.
class RunningPass {
 public:
  RunningPass(const Pass& pass, const Input& input, OnBytes sink)
      : pass_(pass),
        guess_(input.guess),
        checks_utf8_((pass.needs_utf8 || guess_) && input.encoding.empty() && input.mark.empty()),
        rejects_binary_(pass.needs_text &&
                        is_binary_if_it_has_nul(input, pass.substitution.is_for_records())),
        encoder_(input.encoding, input.mark, std::move(sink)),
        search_(pass.substitution.query().cutting, occur::Mode::leftmost_longest,
                input.first_offset) {}

  [[nodiscard]] BlockRule block_rule() const {
    return {.overlap = pass_.substitution.query().cutting.overlap()};
  }

  /// Several threads may call this at once, each with its own block.
  void process(const Block& block, Turn& turn, Workspace& workspace,
               const Pass::Observer& observer) {
    if (rejects_binary_) reject_binary(block, turn);
    const bool passes_utf8_check =
        !checks_utf8_ || (pass_.needs_utf8 ? is_block_utf8(block) : is_block_shaped_as_utf8(block));
    const Query& query = pass_.substitution.query();
    occur::Searcher& searcher = workspace.searcher(query.finder);
    Matcher matcher(query, searcher, documents_of(block));
    std::optional<std::uint64_t> left_line;
    const auto replace = [&](Draft& draft) {
      draft.notes_alignments = observer.needs_alignments;
      if (block.records == nullptr)
        return pass_.substitution.write(block, matcher, searcher, draft);
      left_line = pass_.substitution.write_records(block, matcher, draft);
      return occur::Cursor();
    };
    search_.search(block, turn, workspace, matcher, replace, [&](const Draft& draft) {
      turn.take();
      if (!left_line_) left_line_ = left_line;
      record(draft.count, passes_utf8_check);
      write(draft.out);
      if (observer.on_draft && !encoding_error_) observer.on_draft(block, draft);
      if (encoding_error_ && !pass_.needs_text) turn.stop();
    });
    assert(turn.has_come());
  }

  /// Ends the pass after its last block, with the result that Pass::run describes.
  std::optional<Pass::Outcome> finish(bool input_was_intact) {
    record(0, true);  // The end of the text may have shown that it is mixed.
    if (encoding_error_) throw Failure(*encoding_error_);
    if (!input_was_intact) return std::nullopt;
    encoder_.finish();
    return Pass::Outcome{replacements_, left_line_};
  }

 private:
  static void reject_binary(const Block& block, Turn& turn) {
    if (!contains(block.text, '\0')) return;
    turn.take();  // Earlier blocks finish first, so the outcome does not depend on timing.
    throw NotText{"holds a NUL byte, so it is binary, or needs --encoding"};
  }

  /// Adds a draft's findings. Text that is not UTF-8 is an error only if the input also has a
  /// replacement, in any block. Under --encoding auto, a mix of encodings is also an error if it
  /// could hide a match.
  void record(std::uint64_t replacements, bool passes_utf8_check) {
    replacements_ += replacements;
    all_utf8_ = all_utf8_ && passes_utf8_check;
    if (guess_ && (guess_->is_mixed || !all_utf8_) &&
        (replacements_ > 0 || pass_.seeks_beyond_ascii)) {
      encoding_error_ = Failure(
          "mixes UTF-8 with another encoding, so --encoding auto cannot choose; name one, or use "
          "--raw");
      return;
    }
    if (replacements_ == 0 || all_utf8_) return;
    encoding_error_ = Failure(
        "is not UTF-8, and the new text is not ASCII; use --encoding auto, name its encoding, or "
        "use --raw");
  }

  void write(std::string_view text) {
    if (encoding_error_) return;
    try {
      encoder_.write(text);
    } catch (const Failure& failure) {
      encoding_error_ = failure;
    }
  }

  const Pass& pass_;
  const std::shared_ptr<const Guess> guess_;
  const bool checks_utf8_;
  const bool rejects_binary_;
  Encoder encoder_;
  BlockSearch search_;
  std::uint64_t replacements_ = 0;
  std::optional<std::uint64_t> left_line_;
  bool all_utf8_ = true;
  std::optional<Failure> encoding_error_;
};

}  // namespace

std::optional<Pass::Outcome> Pass::run(Job& job, OnBytes sink, const Observer& observer) const {
  Input& input = job.input;
  if (!input.encoding.empty()) input.add_stage(exact_decoder(input.encoding));
  RunningPass running(*this, input, std::move(sink));
  const bool input_was_intact = job.each_block(
      running.block_rule(), [&](const Block& block, Turn& turn, Workspace& workspace) {
        running.process(block, turn, workspace, observer);
      });
  return running.finish(input_was_intact);
}

}  // namespace cli
