#include "patterns/flanks.hpp"

#include <algorithm>

namespace cli {
namespace {

bool are_bases(std::string_view letters) {
  const auto is_base = [](char letter) {
    const int small = letter | 0x20;
    return small == 'a' || small == 'c' || small == 'g' || small == 't' || small == 'u';
  };
  return std::ranges::count_if(letters, is_base) == std::ssize(letters);
}

}  // namespace

void FlankedSearcher::start(const occur::Window& window, occur::Cursor from, std::uint64_t to) {
  if (!has_flanks()) return searcher_.start(window, from, to);
  window_ = window;
  // The library knows nothing of flanks, so a paused input is treated as if more text followed:
  // matches in its last margin wait for the next block.
  if (window_.ending == occur::Ending::paused) window_.ending = occur::Ending::more;
  from_ = from.start;
  to_ = std::min(to, query_.cutting.starts_in(window_).end);
}

/// Flanks of different lengths reorder the starts, so matches are gathered and sorted range by
/// range.
std::span<const occur::Match> FlankedSearcher::next_with_flanks() {
  constexpr std::uint64_t range = 16384;
  for (batch_.clear(); batch_.empty() && from_ < to_;) {
    const std::uint64_t to = std::min(to_, from_ + range);
    gather(to);
    if (!std::ranges::is_sorted(batch_)) std::ranges::sort(batch_);
    if (query_.mode != occur::Mode::all) drop_overlaps();
    from_ = std::max(from_, to);
  }
  return batch_;
}

void FlankedSearcher::gather(std::uint64_t to) {
  searcher_.start(window_, {from_}, to + query_.spellings.flanks());
  for (auto found = searcher_.next(); !found.empty(); found = searcher_.next()) {
    for (const occur::Match& match : found) {
      const Spellings::Form form = query_.spellings.form_of(match.pattern);
      if (match.start < from_ + form.before || match.start >= to + form.before ||
          match.end + form.after > window_.end())
        continue;
      if (are_bases(
              window_.bytes.substr(match.start - form.before - window_.offset, form.before)) &&
          are_bases(window_.bytes.substr(match.end - window_.offset, form.after)))
        batch_.push_back({match.start - form.before, match.end + form.after, match.pattern});
    }
  }
}

/// Keeps the leftmost match, the longest one there, and goes on from its end.
void FlankedSearcher::drop_overlaps() {
  std::size_t kept = 0;
  for (const occur::Match match : batch_) {
    if (kept > 0 && match.start == batch_[kept - 1].start && match.end > from_) {
      --kept;
    } else if (match.start < from_) {
      continue;
    }
    batch_[kept++] = match;
    from_ = match.end;
  }
  batch_.resize(kept);
}

}  // namespace cli
