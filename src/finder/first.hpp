// The first match of a text, with little work past it. Callers may loop over find(), so each call
// must be cheap.
#pragma once

#include <optional>

#include "finder/modes.hpp"

namespace occur::detail {

/// Goes on from a lead, and scans growing stretches until one has a match. It takes linear time on
/// any text.
std::optional<Match> scan_for_first(const Plan& plan, std::string_view text, Lead lead);

/// As find_first(), for any plan.
std::optional<Match> find_first_of_any(const Plan& plan, std::string_view text, std::size_t from);

/// Tries Engine::lead first, which settles most calls. `from` must lie within the text.
inline std::optional<Match> find_first(const Plan& plan, std::string_view text, std::size_t from) {
  const single::OneKeyEngine* const engine = plan.plain_single;
  if (engine == nullptr) [[unlikely]]
    return find_first_of_any(plan, text, from);
  const Lead lead = engine->lead({text.data() + from, text.size() - from});
  const std::size_t start = from + lead.start;
  if (start == text.size()) return std::nullopt;
  if (lead.key == no_key) [[unlikely]]
    return scan_for_first(plan, text, {start, no_key});
  return Match{start, start + engine->needle.size, 0};
}

inline bool has_match(const Plan& plan, std::string_view text) {
  if (!plan.is_plain) [[unlikely]]
    return find_first_of_any(plan, text, 0).has_value();
  const Lead lead = plan.engine.lead(text);
  return lead.key != no_key || (lead.start < text.size() && scan_for_first(plan, text, lead));
}

}  // namespace occur::detail
