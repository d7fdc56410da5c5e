// The keys: the distinct byte strings that an engine looks for, and the patterns of each.
#pragma once

#include <cassert>
#include <cstdint>
#include <occur/finder.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hit.hpp"

namespace occur::detail {

/// Keys are numbered in byte order.
class Dictionary {
 public:
  struct KeyInfo {
    std::uint32_t offset;
    std::uint32_t length;
    /// The longest key that is a proper prefix of this one.
    Key prefix;
    /// Of this key and its prefixes, the one with the lowest pattern number.
    Key first_listed;
    /// The lowest of its pattern numbers.
    std::uint32_t number;
  };

  /// A pattern, in the chain of those that occur where a key does: the output function of
  /// Aho-Corasick. A chain runs from long to short patterns, and from high to low numbers.
  struct Output {
    std::uint32_t length;
    std::uint32_t number;
    std::uint32_t next;   // or no_key
    std::uint32_t count;  // of this and the rest of its chain
  };

  /// `spellings[i]` stands for the pattern `numbers[i]`, or for pattern i if `numbers` is empty.
  /// The numbers must be in ascending order.
  explicit Dictionary(const Strings& spellings, std::span<const std::uint32_t> numbers = {});

  [[nodiscard]] Key size() const { return static_cast<Key>(keys_.size()); }
  [[nodiscard]] std::size_t shortest() const { return shortest_; }
  [[nodiscard]] std::size_t longest() const { return longest_; }
  [[nodiscard]] std::string_view all_bytes() const {
    return {bytes_.data(), bytes_.size() - padding};
  }
  [[nodiscard]] const KeyInfo& operator[](Key key) const { return keys_[key]; }

  /// A kernel may read this many bytes past the end of any key.
  static constexpr std::size_t padding = 64;
  [[nodiscard]] std::string_view bytes(Key key) const {
    assert(key < size());
    return {bytes_.data() + keys_[key].offset, keys_[key].length};
  }

  /// A key's chain begins at the output with the key's own number.
  [[nodiscard]] const Output& output(std::uint32_t link) const { return outputs_[link]; }

  /// How many patterns occur where this is the longest key.
  [[nodiscard]] std::uint32_t occurrences(Key key) const { return outputs_[key].count; }

  /// The first key that does not sort before `text`.
  [[nodiscard]] Key lower_bound(std::string_view text) const;

 private:
  void add(std::string_view spelling, std::uint32_t number, std::size_t added);

  std::string bytes_;
  std::vector<KeyInfo> keys_;
  // The first output of each key. Those of repeated spellings fill the table from its end.
  std::vector<Output> outputs_;
  std::size_t shortest_ = std::string_view::npos;
  std::size_t longest_ = 0;
};

}  // namespace occur::detail
