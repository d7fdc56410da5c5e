#include "finder/first.hpp"

#include "finder/frontier.hpp"
#include "finder/window_search.hpp"

namespace occur::detail {
namespace {

std::optional<Match> first_at(const Plan& plan, std::string_view text, std::size_t start, Key key) {
  take_steps(1);
  if (key == no_key || !plan.may_start(text, start)) return std::nullopt;
  return first_match(plan, text, start, key);
}

/// Feeds a Frontier growing parts of the text, up to `most` bytes, until a match is certain. Unlike
/// an engine, a Frontier does not read ahead for a long key that is not there. Moves `from` past
/// the starts that have no match.
[[gnu::noinline]] std::optional<Match> read_until_certain(const Plan& plan, std::string_view text,
                                                          std::size_t& from, std::size_t most) {
  assert(most <= text.size() - from);
  Frontier frontier(plan);
  for (std::size_t first = from, size = 8; size <= most; size *= 2) {
    frontier.advance({text.substr(0, first + size)}, from);
    for (; from < frontier.end(); ++from) {
      const auto [key, is_open] = frontier.at(from);
      if (is_open && plan.may_start(text, from)) break;
      if (const auto match = first_at(plan, text, from, key)) return match;
    }
  }
  return std::nullopt;
}

[[gnu::noinline]] std::optional<Match> first_under_fold(const Plan& plan, std::string_view text,
                                                        std::size_t from) {
  WindowSearch search(plan, text, from);
  const std::span<const Match> batch = search.next();
  return batch.empty() ? std::nullopt : std::optional(batch.front());
}

}  // namespace

std::optional<Match> scan_for_first(const Plan& plan, std::string_view text, Lead lead) {
  // A filter scans about this many bytes in the time that a Frontier takes for one.
  constexpr std::size_t slowness = 64;
  constexpr std::size_t first_stretch = 64;
  std::size_t from = lead.start;
  if (lead.key != no_key) {
    if (const auto match = first_at(plan, text, from++, lead.key)) return match;
  }
  // An engine reads `reach` bytes past its stretch. If that is far, a Frontier goes first, until it
  // has taken as long as reading that far would. With one key this is needless, since the match
  // itself is that long.
  const std::size_t reach = std::min(plan.keys.longest(), text.size() - from);
  if (reach > short_stretch && plan.keys.size() > 1) {
    if (const auto match = read_until_certain(plan, text, from, reach / slowness)) return match;
  }
  HitScanner scanner(plan, text.size() - from);
  scanner.begin_with(reach > short_stretch ? reach : first_stretch);
  while (from < text.size()) {
    const std::size_t to = from + std::min(text.size() - from, scanner.next_stretch());
    for (const Hit& hit : scanner.scan(text, from, to)) {
      if (const auto match = first_at(plan, text, from + hit.start, hit.key)) return match;
    }
    from = to;
  }
  return std::nullopt;
}

[[gnu::noinline]] std::optional<Match> find_first_of_any(const Plan& plan, std::string_view text,
                                                         std::size_t from) {
  if (plan.fold) return first_under_fold(plan, text, from);
  if (plan.caseless) return scan_for_first(plan, text, {from, no_key});
  Lead lead = plan.engine.lead({text.data() + from, text.size() - from});
  lead.start += from;
  if (lead.start == text.size()) return std::nullopt;
  if (lead.key == no_key || !plan.is_plain) return scan_for_first(plan, text, lead);
  return first_match(plan, text, lead.start, lead.key);
}

}  // namespace occur::detail
