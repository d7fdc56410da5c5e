#pragma once

#include <span>

#include "index/valleys.hpp"

namespace occur::sorting {

/// Sorts the suffixes of a text whose last symbol is unique, and most others too. Suffixes that tie
/// in their first h symbols are ordered by the rank of the suffix h on, and h doubles.
///
/// Gives up, with false, where that would not be linear. The symbols are then below the text's
/// size, and its suffixes still in the same order.
bool sort_by_breaking_ties(std::span<Place> text, Place alphabet, Place* order);

}  // namespace occur::sorting
