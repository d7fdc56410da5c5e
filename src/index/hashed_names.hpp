#pragma once

#include <optional>
#include <span>

#include "index/valleys.hpp"

namespace occur::sorting {

/// Writes the rank of each stretch from one valley to the next among the distinct ones, and returns
/// their number. Real texts have few, so a hash table finds them sooner than induced sorting does.
/// Gives up where that would not be linear.
std::optional<Place> name_by_hashing(std::span<const std::uint8_t> text, const Valleys& valleys,
                                     Place* names);

}  // namespace occur::sorting
