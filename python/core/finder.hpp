#pragma once

#include "view.hpp"

namespace core {

/// An occur::Finder that knows which kind of text it takes.
struct Finder {
  Finder(std::span<const std::string_view> patterns, occur::Options options, Kind of_kind);

  occur::Finder finder;
  Kind kind;
  std::vector<std::uint64_t>
      characters;  // in each pattern, if they are str and a match has as many
};

/// For the argument `fold`: names with commas between, or None.
occur::Fold fold_of(nb::handle names);

struct Replacer {
  occur::Replacer replacer;
  Kind kind;
};

}  // namespace core
