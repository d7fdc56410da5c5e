#include "patterns/checked_searcher.hpp"

#include <algorithm>
#include <tuple>

#include "patterns/spelling/word_test.hpp"

namespace cli {
namespace {

std::uint64_t back_from(std::uint64_t offset, std::uint64_t distance) {
  return offset - std::min(offset, distance);
}

/// Leaves one match where several forms of a pattern explain the same bytes.
///
///     00 61 00 62 00    `ab` in both byte orders, one byte apart. Little-endian stays.
///     \ / a             `/a` in JSON, and within that as it is. The longer one stays.
void drop_repeats(std::vector<occur::Match>& matches, const Spellings& spellings) {
  const auto listed = [&](const occur::Match& match) { return spellings.of(match.pattern).listed; };
  const auto place = [&](const occur::Match& match) {
    return std::tuple(listed(match), match.start, ~match.end);
  };
  std::ranges::sort(matches, {}, [&](const occur::Match& match) {
    return std::pair(place(match), match.pattern);
  });
  const auto reads_as_little_endian = [&](occur::Match match, std::uint64_t start) {
    const occur::Match moved{start, start + match.end - match.start, match.pattern};
    return std::ranges::any_of(std::ranges::equal_range(matches, place(moved), {}, place),
                               [&](const occur::Match& other) {
                                 return spellings.of(other.pattern).form == Form::utf16_le;
                               });
  };
  std::vector<occur::Match> kept;
  for (const occur::Match& match : matches) {
    if (spellings.of(match.pattern).form == Form::utf16_be &&
        (reads_as_little_endian(match, match.start + 1) ||
         reads_as_little_endian(match, match.start - 1)))
      continue;
    if (kept.empty() || listed(kept.back()) != listed(match) || kept.back().end < match.end)
      kept.push_back(match);
  }
  matches = std::move(kept);
}

}  // namespace

void CheckedSearcher::start(const occur::Window& window, occur::Cursor from, std::uint64_t to) {
  if (!checks_) return searcher_.start(window, from, to);
  window_ = window;
  codes_of_bases_.clear();
  found_.clear();
  from_ = from;
  to_ = std::min(to, query_.cutting.starts_in(window).end);
  searcher_.start(window, {std::max(window.offset, back_from(from.start, query_.reach))},
                  to_ + query_.reach);
}

std::span<const occur::Match> CheckedSearcher::next_checked() {
  for (batch_.clear(); batch_.empty() && from_.start < to_;) {
    const std::uint64_t decided = gather();
    batch_ = found_;
    if (query_.spellings.has_forms()) drop_repeats(batch_, query_.spellings);
    std::erase_if(batch_, [&](const occur::Match& match) {
      return match.start >= decided || occur::Cursor{match.start, match.end - match.start} <= from_;
    });
    if (!std::ranges::is_sorted(batch_)) std::ranges::sort(batch_);
    if (query_.mode != occur::Mode::all) drop_overlaps();
    from_ = std::max(from_, {decided});
    std::erase_if(found_,
                  [&](const occur::Match& match) { return match.start + query_.reach < decided; });
  }
  return batch_;
}

/// What is kept for the next batch is sorted again, so each batch has at least as much that is new.
std::uint64_t CheckedSearcher::gather() {
  const std::size_t enough = 2 * found_.size() + 256;
  for (auto hits = searcher_.next(); !hits.empty(); hits = searcher_.next()) {
    check(hits);
    if (found_.size() >= enough) return std::min(to_, decided_by(hits.back().start));
  }
  if (window_.ending == occur::Ending::paused)
    to_ = std::min(to_, decided_by(searcher_.cursor().start));
  return to_;
}

void CheckedSearcher::check(std::span<const occur::Match> hits) {
  const Spellings& spellings = query_.spellings;
  std::string_view codes = window_.bytes;
  if (spellings.rules().are_motifs) {
    if (codes_of_bases_.empty()) write_codes_of_bases(window_.bytes, codes_of_bases_);
    codes = codes_of_bases_;
  }
  for (const occur::Match& hit : hits) {
    const Spelling spelling = spellings.of(hit.pattern);
    if (hit.start < window_.offset + spelling.atom_at) continue;
    const std::uint64_t start = hit.start - spelling.atom_at;
    const std::size_t at = start - window_.offset;
    if (at + spelling.size > codes.size()) {
      wait_at(start);
      continue;
    }
    if (!std::ranges::all_of(spellings.checks_of(spelling), [&](const Check& check) {
          return check.passes(codes_at(codes, at + check.at));
        }))
      continue;
    const occur::Match match{start, start + spelling.size, hit.pattern};
    const std::optional<bool> is_wanted =
        query_.whole_words ? is_whole_word(window_, match, spelling.form) : true;
    if (!is_wanted) wait_at(start);
    if (is_wanted == true) found_.push_back(match);
  }
}

void CheckedSearcher::wait_at(std::uint64_t start) {
  if (window_.ending == occur::Ending::paused)
    to_ = std::min(to_, back_from(start, query_.spellings.has_forms() ? 1 : 0));
}

/// A big-endian match also waits for the start after it, unless that is the window's end.
std::uint64_t CheckedSearcher::decided_by(std::uint64_t start) const {
  const bool may_go_on = query_.spellings.rules().also.contains(Form::utf16_be);
  return back_from(
      start, query_.spellings.most_before_atom() + (may_go_on && start < window_.end() ? 1 : 0));
}

/// Keeps the leftmost match, the longest one there, and goes on from its end.
void CheckedSearcher::drop_overlaps() {
  std::size_t kept = 0;
  for (const occur::Match match : batch_) {
    if (kept > 0 && match.start == batch_[kept - 1].start && match.end > from_.start) {
      --kept;
    } else if (match.start < from_.start) {
      continue;
    }
    batch_[kept++] = match;
    from_ = {match.end};
  }
  batch_.resize(kept);
}

}  // namespace cli
