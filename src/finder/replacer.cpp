#include <occur/replacer.hpp>
#include <stdexcept>

#include "finder/searcher_state.hpp"
#include "finder/splicer.hpp"

namespace occur {
namespace {

/// Returns how far the text is masked already: the furthest end of a match reported before the
/// cursor, or else the cursor. Those matches lie in the margin and are found again, so any thread
/// can take over the masking from a cursor.
std::uint64_t masked_until(const detail::Plan& plan, const detail::WindowSearch& search) {
  const Cursor cursor = search.cursor();
  const Window window = search.text();
  const std::uint64_t reach =
      std::min<std::uint64_t>(cursor.start - window.offset, plan.longest_match());
  std::uint64_t end = cursor.start;
  if (reach == 0 && cursor.reported == 0) return end;
  detail::WindowSearch earlier(plan, plan.margin());
  earlier.start(window, {cursor.start - reach}, cursor.start + (cursor.reported > 0 ? 1 : 0));
  detail::each_match(earlier, [&](const Match& match) {
    if (match.start < cursor.start || match.end <= cursor.start + cursor.reported)
      end = std::max(end, match.end);
  });
  return end;
}

/// Gives the result for the window's text from the search's cursor on. `masked` remembers how far
/// the mask reaches, so that the next window need not search its margin for that.
std::uint64_t splice(const detail::Pairs& pairs, const detail::Plan& plan,
                     detail::WindowSearch& search, std::optional<detail::Masked>& masked,
                     const OnPiece& on_piece) {
  const Window text = search.text();
  const auto position = [offset = text.offset](std::uint64_t at) {
    return static_cast<std::size_t>(at - offset);
  };
  std::uint64_t done = search.cursor().start;
  if (pairs.masks)
    done = masked && masked->cursor == search.cursor() ? masked->until : masked_until(plan, search);
  detail::Splicer splicer(pairs, text.bytes, position(done), on_piece);
  search.drain(
      [&](std::size_t start, detail::Key longest) {
        splicer.replace(start, start + plan.keys[longest].length, 0);
      },
      [&](const Match& match) {
        splicer.replace(position(match.start), position(match.end), match.pattern);
      });
  const Cursor cursor = search.cursor();
  if (pairs.masks) masked = {cursor, std::max(cursor.start, text.offset + splicer.done())};
  return splicer.finish(position(cursor.start));
}

/// Masking needs every occurrence, and replacing needs ones that do not overlap.
Options with_mode_for(const detail::Pairs& pairs, Options options) {
  if (pairs.masks) {
    options.mode = Mode::all;
  } else if (options.mode == Mode::all) {
    options.mode = Mode::leftmost_longest;
  }
  return options;
}

}  // namespace

void detail::Pairs::add(Text old_text, Text new_text) {
  olds.add(old_text.view());
  news.add(new_text.view());
}

Replacer::Replacer(Options options, detail::Pairs pairs)
    : finder_(with_mode_for(pairs, options), std::exchange(pairs.olds, {})),
      pairs_(std::make_shared<const detail::Pairs>(std::move(pairs))) {}

std::uint64_t Replacer::replace(Searcher& searcher, const OnPiece& on_piece) const {
  if (searcher.state_->plan != finder_.plan_)
    throw std::invalid_argument("the searcher is not one of this replacer's finder");
  return splice(*pairs_, *finder_.plan_, searcher.state_->search, searcher.state_->masked,
                on_piece);
}

std::string Replacer::replace(Text text) const {
  detail::WindowSearch search(*finder_.plan_, text.view());
  std::string result;
  result.reserve(text.view().size() + text.view().size() / 8);
  std::optional<detail::Masked> masked;
  splice(*pairs_, *finder_.plan_, search, masked, [&](std::string_view piece) { result += piece; });
  return result;
}

void Replacer::replace_rows(const Rows& rows, std::string& bytes,
                            std::vector<std::int64_t>& offsets) const {
  if (offsets.empty()) offsets.push_back(std::ssize(bytes));
  if (rows.size() == 0) return;
  const std::string_view text = joined(rows);

  // A row's end in the result is its end in the text, plus `shift`, which may wrap around.
  std::uint64_t shift = bytes.size();
  std::size_t ended = 0;
  const auto end_rows_before = [&](std::size_t row) {
    for (; ended < row; ++ended)
      offsets.push_back(static_cast<std::int64_t>(row_window(rows, ended).end() + shift));
  };
  const OnPiece append = [&](std::string_view piece) { bytes += piece; };
  detail::Splicer splicer(*pairs_, text, 0, append);
  for (const RowMatch& match : finder_.find_rows(rows)) {
    end_rows_before(match.row);
    const auto row_start = static_cast<std::size_t>(row_window(rows, match.row).offset);
    const auto [written, dropped] =
        splicer.replace(row_start + static_cast<std::size_t>(match.start),
                        row_start + static_cast<std::size_t>(match.end), match.pattern);
    shift += std::uint64_t{written} - dropped;
  }
  end_rows_before(rows.size());
  splicer.finish(text.size());
}

ReplaceStream Replacer::stream() const { return ReplaceStream(*this); }

std::uint64_t ReplaceStream::advance(std::string_view chunk, Ending ending,
                                     const OnPiece& on_piece) {
  std::uint64_t count = 0;
  auto replace = [&](Searcher& searcher) { count += replacer_.replace(searcher, on_piece); };
  stream_.advance(chunk, ending, Stream::Drain(replace));
  return count;
}

std::uint64_t ReplaceStream::feed(Text chunk, const OnPiece& on_piece) {
  return advance(chunk.view(), Ending::more, on_piece);
}
std::uint64_t ReplaceStream::flush(const OnPiece& on_piece) {
  return advance({}, Ending::paused, on_piece);
}
std::uint64_t ReplaceStream::finish(const OnPiece& on_piece) {
  return advance({}, Ending::last, on_piece);
}

}  // namespace occur
