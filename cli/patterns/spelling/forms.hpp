// The forms of --also: how UTF-16, JSON, URLs and base64 write a pattern.
#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <set>
#include <string>
#include <vector>

#include "input/input.hpp"
#include "options/command.hpp"
#include "patterns/pattern_set.hpp"

namespace cli {

enum class Form : std::uint8_t { plain, utf16_le, utf16_be, json, url, base64, other_strand };
using Forms = std::set<Form>;

constexpr bool is_wide(Form form) { return form == Form::utf16_le || form == Form::utf16_be; }

/// Returns the name that --also has for the form, or "plain".
std::string_view name_of(Form form);

Flag also_flag(Forms& forms);

/// Refuses the flags under which a form would not be exact, and warns of patterns that lack a form.
/// No message quotes a pattern, since that may be a secret.
void check_forms(const Forms& forms, const PatternSet& patterns, occur::Options options,
                 const Decoding& decoding);

/// Returns the ways in which programs write the text in that form. Some may be equal.
std::vector<std::string> spelled_in(Form form, std::string_view text);

}  // namespace cli
