// Filters, and the tables that check what they propose.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "many/filters.hpp"

namespace occur::many {

/// Keys by a hash of as many bytes as the shortest has.
struct Directory {
  explicit Directory(const Keys& keys);

  struct Entry {
    std::uint64_t head;  // the first eight bytes
    detail::Key key;
    std::uint32_t length;
  };

  Hash hash;
  std::vector<std::uint32_t> slot_begin;
  /// Each slot's in falling order, so the first that matches is the longest.
  std::vector<Entry> entries;
};

using Filter = std::variant<Buckets, Grams, Samples>;

struct Sieve {
  struct Part {
    Filter filter;
    Directory directory;
  };

  const detail::Dictionary* keys;
  bool fold;
  /// One or two. The first has the longer keys.
  std::vector<Part> parts;
  /// What the next method would cost for 64 starts more than this one, in steps.
  std::size_t allowance;
};

/// The sieves worth trying, fastest first, for vectors of `width` bytes.
std::vector<Sieve> sieves_for(const detail::Dictionary& keys, bool fold_ascii, std::size_t width);

}  // namespace occur::many
