#include "commands/replace/substitution.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "output/escape.hpp"
#include "rewrite/record_editor.hpp"

namespace cli {
namespace {

/// Masking covers every occurrence, and replacing takes ones that do not overlap.
occur::Options with_mode_for(const PairList& pairs, occur::Options options) {
  options.mode = pairs.masks() ? occur::Mode::all : occur::Mode::leftmost_longest;
  return options;
}

std::string json_escaped(std::string_view text) {
  std::string quoted;
  append_json_string(quoted, text);
  return quoted.substr(1, quoted.size() - 2);
}

}  // namespace

Substitution::Substitution(const PairList& pairs, occur::Options options, const Forms& also,
                           bool in_records)
    : pairs_(pairs),
      spellings_(pairs.olds(), {.also = also}),
      replacer_(spellings_.are_the_patterns() ? std::optional(pairs.replacer(options))
                                              : std::nullopt),
      query_(replacer_ ? Query(spellings_, replacer_->finder(), with_mode_for(pairs, options))
                       : Query(spellings_, with_mode_for(pairs, options), spellings_.longest())),
      is_for_records_(in_records) {
  if (in_records)
    std::ranges::transform(pairs.news(), std::back_inserter(escaped_news_), json_escaped);
  if (!also.contains(Form::utf16_le)) return;
  assert(pairs.masks());
  if (!pairs.news_are_utf8()) throw Failure("--also utf-16 needs a mask that is UTF-8");
  mask_le_ = spelled_in(Form::utf16_le, pairs.news().front()).front();
  mask_be_ = spelled_in(Form::utf16_be, pairs.news().front()).front();
}

std::string_view Substitution::new_text_of(const occur::Match& match) const {
  const Spelling spelling = spellings_.of(match.pattern);
  if (is_wide(spelling.form)) return spelling.form == Form::utf16_le ? mask_le_ : mask_be_;
  return (is_for_records_ ? escaped_news_ : pairs_.news())[pairs_.masks() ? 0 : spelling.listed];
}

occur::Cursor Substitution::write(const Block& block, Matcher& matcher, occur::Searcher& searcher,
                                  Draft& draft) const {
  if (!replacer_ || draft.notes_alignments) return splice(block, matcher, draft);
  draft.count = replacer_->replace(searcher, [&](std::string_view piece) {
    draft.commit_if_full();
    draft.out += piece;
  });
  return searcher.cursor();
}

/// Writes the result match by match. A mask that an earlier block wrote may cover the start of this
/// block. So the secrets that start just before the cursor are found again, to learn where that
/// mask ends.
occur::Cursor Substitution::splice(const Block& block, Matcher& matcher, Draft& draft) const {
  const occur::Cursor from = matcher.origin();
  std::uint64_t done = from.start;
  const auto copy_up_to = [&](std::uint64_t end) {
    if (done >= end) return;
    draft.out += block.text.substr(done - block.offset, end - done);
    draft.align(end);
  };
  if (pairs_.masks()) {
    matcher.start({done - std::min<std::uint64_t>(done - block.offset, spellings_.longest())},
                  query_.cutting.starts_in(block.window()).end);
  }
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    for (const occur::Match& match : batch) {
      if (match.start >= done && occur::Cursor{match.start, match.end - match.start} > from) {
        copy_up_to(match.start);
        draft.out += new_text_of(match);
        draft.align(match.end);
        ++draft.count;
        draft.commit_if_full();
      }
      done = std::max(done, match.end);
    }
  }
  const occur::Cursor next = std::max(from, matcher.cursor());
  copy_up_to(next.start);
  return next;
}

std::optional<std::uint64_t> Substitution::write_records(const Block& block, Matcher& matcher,
                                                         Draft& draft) const {
  assert(is_for_records_);
  const Records& records = *block.records;
  std::optional<std::uint64_t> left_line;
  RecordEditor editor(block, draft);
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    const std::size_t value = matcher.document();
    if (records.kind_of(value) == JsonKind::stray && !pairs_.masks()) {
      left_line = left_line.value_or(records.line_of(value));
      continue;
    }
    for (const occur::Match& match : batch) editor.replace(value, match, new_text_of(match));
  }
  editor.finish();
  return left_line;
}

}  // namespace cli
