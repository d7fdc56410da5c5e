#pragma once

#include <cstdint>
#include <occur/match.hpp>
#include <ranges>
#include <string>
#include <string_view>
#include <vector>

#include "common/packed_strings.hpp"
#include "patterns/pattern.hpp"

namespace cli {

/// Distinct patterns in the order of their first spellings.
class PatternSet {
 public:
  /// Patterns that the options take as equal are duplicates.
  explicit PatternSet(occur::Options options = {}) : options_(options) {}

  /// Returns the pattern's number. A duplicate gets the number of the earlier pattern.
  std::size_t add(std::string_view pattern) { return insert(pattern, ""); }
  /// A pattern with open positions is named by its hex digits.
  std::size_t add(const Pattern& pattern);
  /// Prepares for up to so many further patterns. It only saves time.
  void expect(std::size_t count);
  [[nodiscard]] bool contains(std::string_view text) const;

  [[nodiscard]] std::size_t size() const { return patterns_.size(); }
  std::string_view operator[](std::size_t number) const { return patterns_[number]; }
  [[nodiscard]] auto all() const {
    return std::views::iota(std::size_t{0}, size()) |
           std::views::transform([this](std::size_t number) { return (*this)[number]; });
  }
  /// See Pattern.
  [[nodiscard]] std::string_view mask_of(std::size_t number) const {
    return number < masks_.size() ? masks_[number] : std::string_view();
  }
  [[nodiscard]] bool has_open_positions() const { return !masks_.empty(); }
  /// Whether some pattern has the byte at a position that is not open.
  [[nodiscard]] bool has_byte(char byte) const;
  [[nodiscard]] bool ignores_case() const { return options_.ignore_case; }

  /// What results call a pattern: its name, such as the id of its FASTA record, or else itself.
  [[nodiscard]] std::string_view name_of(std::size_t number) const {
    return number < names_.size() && !names_[number].empty() ? names_[number] : (*this)[number];
  }
  /// Adds a pattern with a name. If it is a duplicate, the name becomes an alias.
  void add(std::string_view pattern, std::string name);

  /// A further name of a pattern.
  struct Alias {
    std::size_t number;
    std::string name;
    std::size_t listed_after;  // how many patterns had been added before this alias
  };
  [[nodiscard]] const std::vector<Alias>& aliases() const { return aliases_; }

  /// Returns all patterns concatenated, without separators.
  [[nodiscard]] std::string_view bytes() const { return patterns_.bytes; }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};
  struct HashSlot {
    std::uint32_t hash = 0;
    std::uint32_t number = vacant;
  };
  struct FoundSlot {
    std::size_t slot;
    std::uint32_t hash;
    std::size_t folded_size;
  };

  std::size_t insert(std::string_view pattern, std::string_view mask);
  /// The slot that holds the text, or else the vacant one where it belongs.
  [[nodiscard]] FoundSlot look_up(std::string_view text, std::string_view mask = "") const;
  void rehash(std::size_t slot_count);

  occur::Options options_;
  occur::PackedStrings<std::int32_t> patterns_;
  std::size_t longest_ = 0;
  // These two are indexed by a pattern's number. To save memory, each ends at the last pattern that
  // has a mask or a name.
  std::vector<std::string> masks_;
  std::vector<std::string> names_;
  std::vector<Alias> aliases_;
  // Open addressing: a set of strings would take several times the memory of ten million ids.
  std::vector<HashSlot> slots_ = std::vector<HashSlot>(16);
};

}  // namespace cli
