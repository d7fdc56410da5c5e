#include "patterns/checked_searcher.hpp"

#include <algorithm>
#include <optional>
#include <tuple>

#include "common/utf8.hpp"

namespace cli {
namespace {

std::uint64_t back_from(std::uint64_t offset, std::uint64_t distance) {
  return offset - std::min(offset, distance);
}

/// Whether the match is a whole word. Returns nothing if the window ends before the next character
/// does, and more may follow. Only the library knows the word test, so it is asked about a stand-in
/// pattern between the same neighbours.
std::optional<bool> is_whole_word(const occur::Window& window, const occur::Match& match) {
  using occur::utf8::longest_character;
  static const occur::Finder stand_in("\x01", {.whole_words = true});
  const std::size_t start = match.start - window.offset;
  const std::size_t before = std::min(start, longest_character);
  const std::string_view after = window.bytes.substr(match.end - window.offset, longest_character);
  if (window.ending != occur::Ending::last && (after.empty() || occur::utf8::is_unfinished(after)))
    return std::nullopt;
  std::string text(window.bytes.substr(start - before, before));
  const std::optional<occur::Match> found = stand_in.find((text += '\x01') += after, before);
  return found && found->start == before;
}

/// Whether a big-endian match is a little-endian one too, a byte apart, as `ab` is in
/// 00 61 00 62 00. `all` is in order.
bool reads_as_little_endian(const occur::Match& match, std::span<const occur::Match> all,
                            const Spellings& spellings) {
  const Spelling own = spellings.of(match.pattern);
  if (own.form != Form::utf16_be) return false;
  const std::size_t twin = match.pattern - 1;
  const Spelling before = spellings.of(twin);
  if (before.form != Form::utf16_le || before.listed != own.listed) return false;
  return std::ranges::binary_search(all, occur::Match{match.start + 1, match.end + 1, twin}) ||
         std::ranges::binary_search(all, occur::Match{match.start - 1, match.end - 1, twin});
}

/// Drops each match that lies within another of its pattern, as `/a` does within `\/a`.
void drop_nested(std::vector<occur::Match>& matches, const Spellings& spellings) {
  const auto listed = [&](const occur::Match& match) { return spellings.of(match.pattern).listed; };
  std::ranges::sort(matches, {}, [&](const occur::Match& match) {
    return std::tuple(listed(match), match.start, ~match.end, match.pattern);
  });
  std::size_t kept = 0;
  for (const occur::Match match : matches) {
    if (kept == 0 || listed(matches[kept - 1]) != listed(match) ||
        matches[kept - 1].end < match.end)
      matches[kept++] = match;
  }
  matches.resize(kept);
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
    assert(!query_.spellings.has_forms() || std::ranges::is_sorted(found_));
    std::ranges::remove_copy_if(found_, std::back_inserter(batch_), [&](const occur::Match& match) {
      return reads_as_little_endian(match, found_, query_.spellings);
    });
    if (query_.spellings.may_nest()) drop_nested(batch_, query_.spellings);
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

/// The matches that stay in `found_` are sorted again with each batch. To keep the time linear,
/// each batch gathers at least as many new matches as there are old ones.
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
    const std::optional<bool> is_wanted = query_.whole_words ? is_whole_word(window_, match) : true;
    if (!is_wanted) wait_at(start);
    if (is_wanted == true) found_.push_back(match);
  }
}

void CheckedSearcher::wait_at(std::uint64_t start) {
  if (window_.ending == occur::Ending::paused) to_ = std::min(to_, start);
}

/// A match may start before its literal, by up to most_before_atom(). And a big-endian match is
/// dropped if a little-endian one starts a byte later, so it waits for one more offset, unless the
/// window ends there.
std::uint64_t CheckedSearcher::decided_by(std::uint64_t start) const {
  const bool may_go_on = query_.spellings.has_wide_forms();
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
