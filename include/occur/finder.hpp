#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <occur/export.hpp>
#include <occur/match.hpp>
#include <occur/matches.hpp>
#include <occur/scan.hpp>
#include <occur/stream.hpp>
#include <occur/text.hpp>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

namespace occur {
namespace detail {

struct Plan;

/// Strings laid end to end.
struct Strings {
  std::string bytes;
  std::vector<std::uint32_t> ends;
};

template <class T>
concept TextRange =
    std::ranges::input_range<T> && std::convertible_to<std::ranges::range_reference_t<T>, Text>;

/// A temporary that takes its bytes with it.
template <class T>
concept ExpiringText = std::ranges::range<T> && !std::ranges::borrowed_range<T>;

}  // namespace detail

/// Patterns prepared for searching. Immutable, cheap to copy, and safe to share between threads.
/// A search takes time linear in the text and the occurrences, on every input.
class OCCUR_EXPORT Finder {
 public:
  /// Throws std::invalid_argument if the pattern is empty, std::length_error past
  /// max_pattern_bytes.
  explicit Finder(Text pattern, Options options = {});

  // Copied rather than moved, so that no Finder is ever left without patterns.
  Finder(const Finder&) = default;
  Finder& operator=(const Finder&) = default;
  ~Finder() = default;

  /// The first match.
  [[nodiscard]] std::optional<Match> find(Text text) const;
  [[nodiscard]] std::vector<Match> find_all(Text text) const;
  [[nodiscard]] std::uint64_t count(Text text) const;

  /// One count per pattern.
  [[nodiscard]] std::vector<std::uint64_t> count_each(Text text) const;

  /// The matches as a lazy range, which borrows the text.
  [[nodiscard]] Matches matches(Text text) const { return {*this, text.view()}; }
  template <detail::ExpiringText Temporary>
  Matches matches(Temporary&& text) const = delete;

  [[nodiscard]] Stream stream() const { return Stream(*this); }

  /// How far from a match's start the bytes lie that decide it: the longest pattern, and one
  /// character.
  [[nodiscard]] std::size_t margin() const;

 private:
  friend Scan;
  static void append(detail::Strings& patterns, Text pattern);

  std::shared_ptr<const detail::Plan> plan_;
};

}  // namespace occur
