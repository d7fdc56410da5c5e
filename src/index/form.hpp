// Brings a pattern, or a text whose passages are sought, into an index's form.
#pragma once

#include <occur/index.hpp>
#include <occur/offset_map.hpp>
#include <string>

namespace occur::index {

std::string in_capitals(std::string_view letters);

/// Appends a text as the index would store it, and tells `map` where lengths change. Folding is not
/// part of that.
void append_as_stored(const IndexForm& form, const Window& text, std::string& out, OffsetMap& map);

detail::Strings as_stored(const IndexForm& form, const detail::Strings& patterns);

/// Turns the result of as_stored() into the bytes to look up, by folding it if the form has a fold.
detail::Strings as_searched(const IndexForm& form, detail::Strings stored);

}  // namespace occur::index
