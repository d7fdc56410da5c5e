// The first match of a text, with little work past it. A walk makes a call for each match.
#pragma once

#include <optional>

#include "finder/modes.hpp"

namespace occur::detail {

/// Goes on from a lead, and scans growing stretches until one has a match. It takes linear time on
/// any text.
std::optional<Match> scan_for_first(const Plan& plan, std::string_view text, Lead lead);

/// Tries Engine::lead first, which settles most calls. `from` is within the text.
inline std::optional<Match> find_first(const Plan& plan, std::string_view text, std::size_t from) {
  if (plan.folding) return scan_for_first(plan, text, {from, no_key});
  const Lead lead = plan.engine.lead(text, from);
  if (lead.start == text.size()) return std::nullopt;
  if (lead.key == no_key || plan.tests_matches()) return scan_for_first(plan, text, lead);
  return first_match(plan, text, lead.start, lead.key);
}

inline bool has_match(const Plan& plan, std::string_view text) {
  if (plan.folding || plan.tests_matches()) return find_first(plan, text, 0).has_value();
  const Lead lead = plan.engine.lead(text, 0);
  return lead.key != no_key || (lead.start < text.size() && scan_for_first(plan, text, lead));
}

}  // namespace occur::detail
