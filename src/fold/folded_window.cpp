#include "fold/folded_window.hpp"

#include <algorithm>
#include <cassert>
#include <ranges>

#include "offset_map_internals.hpp"
#include "steps.hpp"

namespace occur::fold {

void FoldedWindow::take(const Window& window, const Rows* rows, Cursor from) {
  window_ = window;
  true_end_ = window.end();
  if (window.ending == Ending::paused)
    window_.bytes.remove_suffix(utf8::unfinished_size(window.bytes));
  rows_ = rows;
  from_ = from;
  folding_row_ = tested_row_ = 0;
}

void FoldedWindow::restart(Range starts) {
  starts_ = starts;
  const std::uint64_t first = std::min(starts.begin, window_.end());
  const Window part = part_at(first, folding_row_);
  text_.start_at(part.offset + start_of_folding(rule_.alphabet, part.bytes, index_in(part, first)));
}

std::uint64_t FoldedWindow::limit() const {
  return std::min(window_.end(), starts_.end + rule_.margin());
}

bool FoldedWindow::is_paused() const {
  return window_.ending == Ending::paused && text_.position() >= window_.end();
}

void FoldedWindow::fold_until(std::uint64_t goal) {
  const std::uint64_t end = limit();
  goal = std::min(goal, end);
  while (text_.position() < goal) {
    const Window part = rows_ == nullptr ? window_ : rows_from(text_.position(), goal);
    text_.fold(
        end < part.end() ? Window{part.bytes.substr(0, index_in(part, end)), part.offset} : part,
        std::min(goal, part.end()));
  }
}

/// Short rows are folded together, up to one that might continue a cluster of the row before.
Window FoldedWindow::rows_from(std::uint64_t offset, std::uint64_t goal) {
  const Window first = row_at(offset, folding_row_);
  auto end = static_cast<std::size_t>(first.end());
  for (; end < goal && starts_cluster(rule_.alphabet, window_.bytes, end); detail::take_steps(1))
    end += (*rows_)[++folding_row_].size();
  const auto begin = static_cast<std::size_t>(first.offset);
  return {window_.bytes.substr(begin, end - begin), begin};
}

Window FoldedWindow::row_at(std::uint64_t offset, std::size_t& row) const {
  const auto is_earlier = [&](std::size_t number) {
    return row_window(*rows_, number).end() <= offset;
  };
  assert(offset < window_.end());
  for (int tries = 0; tries < 64 && is_earlier(row); ++tries) ++row;
  if (is_earlier(row) || offset < row_window(*rows_, row).offset) {
    row =
        *std::ranges::partition_point(std::views::iota(std::size_t{0}, rows_->size()), is_earlier);
  }
  return row_window(*rows_, row);
}

bool FoldedWindow::passes_start(std::uint64_t start) const {
  if (!rule_.whole_words) return true;
  const Window part = part_at(start, tested_row_);
  return may_start_word(rule_.alphabet, part.bytes, index_in(part, start));
}

bool FoldedWindow::passes_end(Range match) const {
  const std::uint64_t size = match.end - match.begin;
  if (size > rule_.longest_match || (match.begin == from_.start && size <= from_.reported))
    return false;
  const Window part = part_at(match.begin, tested_row_);
  return match.end <= part.end() && (!rule_.whole_words || may_end_word(rule_.alphabet, part.bytes,
                                                                        index_in(part, match.end)));
}

bool FoldedWindow::may_start(std::size_t at) const {
  const std::uint64_t offset = folded().offset + at;
  const auto [original, derived] = text_.map().piece_at(offset, tested_hint_);
  return derived.begin == offset && starts_.begin <= original.begin &&
         original.begin < starts_.end && passes_start(original.begin);
}

bool FoldedWindow::accepts(const Match& match) const {
  const std::uint64_t offset = folded().offset;
  if (offset + match.end > text_.end()) return false;
  const OffsetMap& map = text_.map();
  const std::uint64_t start = map.piece_at(offset + match.start, tested_hint_).original.begin;
  std::size_t hint = tested_hint_;
  const auto [original, derived] = map.piece_at(offset + match.end - 1, hint);
  return derived.end == offset + match.end && passes_end({start, original.end});
}

bool FoldedWindow::may_grow(std::size_t at) const {
  const Range original = text_.map().piece_at(folded().offset + at, tested_hint_).original;
  return original.begin + rule_.margin() > true_end_;
}

Match FoldedWindow::original_of(const Match& match) const {
  const Range original = detail::OffsetMapInternals::original_of(
      text_.map(), {match.start, match.end}, reported_hint_);
  return {original.begin, original.end, match.pattern};
}

std::uint64_t FoldedWindow::original_of_cursor(std::uint64_t start) const {
  std::uint64_t first_open = window_.end();
  if (start < folded().end()) {
    first_open = text_.map().piece_at(start, reported_hint_).original.begin;
  } else if (text_.open_cluster() && !ends_in_open_cluster()) {
    first_open = text_.open_cluster()->bytes().begin;
  }
  return std::max(first_open, true_end_ - std::min<std::uint64_t>(true_end_, rule_.margin()));
}

bool FoldedWindow::is_match(Range spelling) const {
  const Window part = part_at(spelling.begin, tested_row_);
  const auto end = static_cast<std::size_t>(spelling.end - part.offset);
  if (end < part.bytes.size() && !utf8::is_ascii_byte(part.bytes[end])) {
    const auto glyph_at = [&](std::size_t at) {
      return rule_.alphabet.read(part.bytes.substr(at)).glyph;
    };
    const std::uint8_t link = glyph_at(end).joins_as;
    if (link != 0 && (link & glyph_at(utf8::previous_character(part.bytes, end)).takes) != 0)
      return false;
  }
  return passes_start(spelling.begin) && passes_end(spelling);
}

}  // namespace occur::fold
