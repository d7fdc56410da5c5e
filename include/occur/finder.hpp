#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <occur/detail/packed_strings.hpp>
#include <occur/export.hpp>
#include <occur/match.hpp>
#include <occur/matches.hpp>
#include <occur/rows.hpp>
#include <occur/searcher.hpp>
#include <occur/stream.hpp>
#include <occur/text.hpp>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

namespace occur {
namespace detail {

struct Plan;

/// A list of patterns, none of which is empty, with at most max_pattern_bytes together.
struct OCCUR_EXPORT Strings : PackedStrings<std::int32_t> {
  /// Throws if the pattern is empty, or would take the list past its limit.
  void add(std::string_view pattern);
};

template <class T>
concept TextRange =
    std::ranges::input_range<T> && std::convertible_to<std::ranges::range_reference_t<T>, Text>;

template <TextRange Patterns>
Strings strings_of(Patterns&& patterns) {
  Strings strings;
  for (auto&& pattern : patterns) strings.add(Text(pattern).view());
  return strings;
}

/// A temporary that owns its bytes, so that a view of them would dangle.
template <class T>
concept ExpiringText = std::ranges::range<T> && !std::ranges::borrowed_range<T>;

}  // namespace detail

/// Patterns prepared for searching. Immutable, cheap to copy, and safe to share between threads. A
/// search takes time linear in the text and the occurrences, on every input, and no text can make
/// it fail. A process may fork while other threads search, and the child can use the same Finder.
class OCCUR_EXPORT Finder {
 public:
  /// Throws std::invalid_argument if the pattern is empty or folds to nothing, std::length_error
  /// past max_pattern_bytes.
  explicit Finder(Text pattern, Options options = {});

  /// Many patterns, numbered in their order. A repeated one keeps each of its numbers, and an empty
  /// list matches nothing.
  template <detail::TextRange Patterns>
  [[nodiscard]] static Finder any_of(Patterns&& patterns, Options options = {}) {
    return {options, detail::strings_of(patterns)};
  }
  [[nodiscard]] static Finder any_of(std::initializer_list<Text> patterns, Options options = {}) {
    return {options, detail::strings_of(patterns)};
  }

  // Copied rather than moved, so that no Finder is ever left without patterns.
  Finder(const Finder&) = default;
  Finder& operator=(const Finder&) = default;
  ~Finder() = default;

  // contains(), find() and count() allocate nothing on a text of up to 1 KiB, or of up to 16 KiB if
  // no pattern is longer than 1 KiB. There are three exceptions. A list of more than 256 bytes
  // builds its automaton once, when a text first needs it. Counting whole words allocates where
  // more than 256 patterns match at one start. Under a fold, every call allocates, and pays for as
  // much text as the longest pattern has.

  /// Whether there is a match. It stops at the first one.
  [[nodiscard]] bool contains(Text text) const;
  /// The first match. A call pays for the text up to that match, and for as much after it as could
  /// still be part of a pattern. Calls share nothing, so if the text agrees far with a pattern at
  /// every match, a loop over find() is quadratic, while matches() stays linear.
  [[nodiscard]] std::optional<Match> find(Text text) const;
  /// Returns the earliest match that starts at or after `from`. The bytes before still count for
  /// the word test.
  [[nodiscard]] std::optional<Match> find(Text text, std::size_t from) const;
  [[nodiscard]] std::uint64_t count(Text text) const;

  [[nodiscard]] std::vector<Match> find_all(Text text) const;

  /// One count per pattern.
  [[nodiscard]] std::vector<std::uint64_t> count_each(Text text) const;

  /// The matches as a lazy range, which borrows the text.
  [[nodiscard]] Matches matches(Text text) const { return {*this, text.view()}; }
  template <detail::ExpiringText Temporary>
  Matches matches(Temporary&& text) const = delete;

  // The calls for rows give each row the answer that it would get alone, in every mode. They scan
  // all rows as one text, which for short rows is many times faster than a call for each.

  /// 1 for each row that has a match, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> contains_rows(const Rows& rows) const;
  [[nodiscard]] std::vector<std::uint64_t> count_rows(const Rows& rows) const;
  [[nodiscard]] std::vector<RowMatch> find_rows(const Rows& rows) const;

  [[nodiscard]] Stream stream() const { return Stream(*this); }

  /// The bytes that decide a match lie within this distance of its start. The distance is the
  /// length of the longest pattern, plus 4. Under a fold it is four times that length, plus 4,360.
  [[nodiscard]] std::size_t margin() const;

 private:
  friend Searcher;
  friend class Replacer;
  Finder(Options options, detail::Strings patterns);

  std::shared_ptr<const detail::Plan> plan_;
};

}  // namespace occur
