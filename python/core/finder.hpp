// The library's Finder and Replacer, with what Python must know beside them.
#pragma once

#include "view.hpp"

namespace core {

/// An occur::Finder that knows which kind of text it takes.
struct Finder {
  Finder(std::span<const std::string_view> patterns, occur::Options options, Kind of_kind);

  occur::Finder finder;
  Kind kind;
  /// The length of each pattern in characters, which is also that of its matches. It is empty for
  /// bytes, and under a fold, where a match may have another length.
  std::vector<std::uint64_t> pattern_characters;
};

/// Parses the argument `fold`, which is None or names with commas between them.
occur::Fold fold_of(nb::handle names);

/// An occur::Replacer that knows which kind of text it takes.
struct Replacer {
  occur::Replacer replacer;
  Kind kind;
};

}  // namespace core
