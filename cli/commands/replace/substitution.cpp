#include "commands/replace/substitution.hpp"

#include <algorithm>
#include <cassert>

namespace cli {
namespace {

/// Masking covers every occurrence, and replacing takes ones that do not overlap.
occur::Options with_mode_for(const Pairs& pairs, occur::Options options) {
  options.mode = pairs.masks() ? occur::Mode::all : occur::Mode::leftmost_longest;
  return options;
}

}  // namespace

Substitution::Substitution(const Pairs& pairs, occur::Options options, const Forms& also)
    : pairs_(pairs),
      spellings_(pairs.olds(), {.also = also}),
      replacer_(spellings_.are_the_patterns() ? std::optional(pairs.replacer(options))
                                              : std::nullopt),
      query_(replacer_ ? Query(spellings_, replacer_->finder(), with_mode_for(pairs, options))
                       : Query(spellings_, with_mode_for(pairs, options), spellings_.longest())) {
  if (!also.contains(Form::utf16_le)) return;
  assert(pairs.masks());
  if (!pairs.news_are_utf8()) throw Failure("--also utf-16 needs a mask that is UTF-8");
  mask_le_ = spelled_in(Form::utf16_le, pairs.news().front()).front();
  mask_be_ = spelled_in(Form::utf16_be, pairs.news().front()).front();
}

std::string_view Substitution::new_text_of(const occur::Match& match) const {
  const Spelling spelling = spellings_.of(match.pattern);
  if (is_wide(spelling.form)) return spelling.form == Form::utf16_le ? mask_le_ : mask_be_;
  return pairs_.news()[pairs_.masks() ? 0 : spelling.listed];
}

occur::Cursor Substitution::write(const Block& block, Matcher& matcher, occur::Searcher& searcher,
                                  Draft& draft) const {
  if (!replacer_) return splice(block, matcher, draft);
  draft.count = replacer_->replace(searcher, [&](std::string_view piece) {
    draft.commit_if_full();
    draft.out += piece;
  });
  return searcher.cursor();
}

/// A mask that an earlier block wrote may reach into this one. So the secrets that start just
/// before the cursor are found again, to learn how far.
occur::Cursor Substitution::splice(const Block& block, Matcher& matcher, Draft& draft) const {
  const occur::Cursor from = matcher.cursor();
  std::uint64_t done = from.start;
  const auto copy_up_to = [&](std::uint64_t end) {
    if (done < end) draft.out += block.text.substr(done - block.offset, end - done);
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

}  // namespace cli
