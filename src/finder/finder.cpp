#include <occur/finder.hpp>

#include "finder/first.hpp"
#include "finder/limits.hpp"
#include "finder/window_search.hpp"
#include "platform/pages.hpp"

namespace occur {
namespace {

/// Counts in a short text, for a plan whose matches need no test. Constructing a Scan would take
/// longer than this whole search.
std::uint64_t count_short(const detail::Plan& plan, std::string_view text) {
  detail::take_steps(detail::Path::short_count, 1);
  std::array<detail::Hit, detail::short_stretch + detail::spare_hits> room;
  const std::span hits(room.data(),
                       detail::Scanner(plan.engine, true).scan(text, 0, text.size(), room.data()));
  const Mode mode = plan.options.mode;
  std::uint64_t total = 0;
  if (mode == Mode::all) {
    for (const detail::Hit& hit : hits) total += plan.keys.occurrences(hit.key);
    return total;
  }
  std::uint64_t free = 0;  // the first start that no match covers
  for (const detail::Hit& hit : hits) {
    const std::uint64_t end = detail::leftmost_match(plan.keys, mode, hit.start, hit.key).end;
    total += hit.start >= free ? 1 : 0;
    free = hit.start >= free ? end : free;
  }
  return total;
}

[[gnu::noinline]] std::uint64_t count_by_scan(const detail::Plan& plan, std::string_view text) {
  if (plan.is_plain && text.size() <= detail::short_stretch &&
      detail::is_open(detail::Path::short_count))
    return count_short(plan, text);
  return detail::WindowSearch(plan, text).count();
}

/// Most texts have no match, and a lead finds that out with less set-up than any scan.
[[gnu::noinline]] std::uint64_t count_after_lead(const detail::Plan& plan, std::string_view text) {
  if (plan.is_plain && plan.engine.is_lead_cheaper(text.size()))
    text.remove_prefix(plan.engine.lead(text).start);
  return text.empty() ? 0 : count_by_scan(plan, text);
}

/// The capacity for a list of matches, when `found` of them lie in the first `passed` bytes of the
/// text. Copying a list and touching its new pages can take longer than the search. So this
/// extrapolates to the whole text, up to a bounded factor.
std::size_t room_for(std::size_t found, std::uint64_t passed, std::size_t text_size) {
  constexpr std::uint64_t most_growth = 16;
  const std::uint64_t growth = std::min(text_size / passed + 1, most_growth);
  return static_cast<std::size_t>(growth * found);
}

}  // namespace

void detail::Strings::add(std::string_view pattern) {
  check_pattern(pattern, bytes.size());
  PackedStrings::add(pattern);
}

Finder::Finder(Text pattern, Options options) : Finder(any_of({pattern}, options)) {}

Finder::Finder(Options options, detail::Strings patterns)
    : plan_(std::make_shared<const detail::Plan>(std::move(patterns), options)) {}

std::optional<Match> Finder::find(Text text) const {
  return detail::find_first(*plan_, text.view(), 0);
}

std::optional<Match> Finder::find(Text text, std::size_t from) const {
  if (from >= text.view().size()) return std::nullopt;
  return detail::find_first(*plan_, text.view(), from);
}

bool Finder::contains(Text text) const { return detail::has_match(*plan_, text.view()); }

std::vector<Match> Finder::find_all(Text text) const {
  // Most short texts have no match, and making a Scan takes longer than finding that out.
  if (!plan_->fold && text.view().size() <= detail::short_stretch && !contains(text)) return {};
  detail::WindowSearch search(*plan_, text.view());
  std::vector<Match> matches;
  for (auto batch = search.next(); !batch.empty(); batch = search.next()) {
    const std::size_t needed = matches.size() + batch.size();
    if (needed > matches.capacity() && !matches.empty())
      detail::reserve_table(matches, room_for(needed, batch.back().end, text.view().size()));
    matches.insert(matches.end(), batch.begin(), batch.end());
  }
  if (matches.size() < matches.capacity() / 4) matches.shrink_to_fit();
  return matches;
}

std::uint64_t Finder::count(Text text) const {
  const detail::Plan& plan = *plan_;
  const std::string_view bytes = text.view();
  const single::OneKeyEngine* const engine = plan.plain_single;
  if (engine == nullptr) [[unlikely]]
    return count_after_lead(plan, bytes);
  const std::size_t step = plan.options.mode == Mode::all ? 1 : engine->needle.step_apart;
  const std::size_t total = engine->count_directly(bytes, step);
  return total != single::gave_up ? total : count_by_scan(plan, bytes);
}

std::vector<std::uint64_t> Finder::count_each(Text text) const {
  Searcher searcher(*this);
  searcher.start(text);
  searcher.tally();
  return searcher.tallies();
}

std::size_t Finder::margin() const { return plan_->margin(); }

}  // namespace occur
