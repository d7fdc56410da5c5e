#pragma once

#include <occur/searcher.hpp>
#include <optional>

#include "patterns/spelling/forms.hpp"

namespace cli {

/// The test of -w, for a match that no Finder has seen whole. A wide match has wide neighbours.
/// Returns nothing if the window ends before the next character does, and more may follow.
std::optional<bool> is_whole_word(const occur::Window& window, const occur::Match& match,
                                  Form form);

}  // namespace cli
