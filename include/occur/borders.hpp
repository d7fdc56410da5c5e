// The prefix function and the Knuth-Morris-Pratt search, as in the textbook.
//
// A border of a sequence is a proper prefix that is also a suffix. Everything here works on any
// elements that have ==. A search of n elements makes at most 2n comparisons: each one either
// consumes an element or shortens the part that matches. The prefix function of "abab" is 0 0 1 2.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <occur/text.hpp>
#include <utility>
#include <vector>

namespace occur {

/// What an observer is told: the element at `position` was compared with `pattern[border]`.
struct Comparison {
  std::size_t position;
  std::size_t border;
  bool equal;
};

namespace detail {

struct Unobserved {
  constexpr void operator()(const Comparison& /*unused*/) const {}
};

/// The one step of the algorithm. The `border` elements before `next` equal the start of the
/// pattern. Returns how many elements match once `next` is included.
template <class Pattern, class Table, class Element, class Equal, class Observer>
constexpr std::size_t extend(const Pattern& pattern, const Table& table, std::size_t border,
                             const Element& next, std::size_t position, const Equal& equal,
                             Observer& observe) {
  while (true) {
    const bool grows =
        equal(next, std::ranges::begin(pattern)[static_cast<std::ptrdiff_t>(border)]);
    observe(Comparison{position, border, grows});
    if (grows) return border + 1;
    if (border == 0) return 0;
    border = table[border - 1];
  }
}

/// Computes the prefix function by searching for the pattern in itself, from its second element.
template <class Length, class Pattern, class Equal, class Observer>
constexpr std::vector<Length> border_table(const Pattern& pattern, const Equal& equal,
                                           Observer observe) {
  std::vector<Length> table(std::ranges::size(pattern), Length{0});
  for (std::size_t i = 1; i < table.size(); ++i) {
    const auto& next = std::ranges::begin(pattern)[static_cast<std::ptrdiff_t>(i)];
    table[i] = static_cast<Length>(extend(pattern, table, table[i - 1], next, i, equal, observe));
  }
  return table;
}

}  // namespace detail

/// Entry i is the length of the longest border of the first i + 1 elements. `observe` is called
/// with each Comparison. A narrower `Length` saves memory; it must hold the sequence's size.
template <class Length = std::size_t, class Sequence, class Observer = detail::Unobserved>
[[nodiscard]] constexpr std::vector<Length> prefix_function(const Sequence& sequence,
                                                            Observer observe = {}) {
  return detail::border_table<Length>(detail::elements(sequence), std::equal_to<>{},
                                      std::move(observe));
}

/// The lengths of all non-empty borders, longest first.
template <class Sequence>
[[nodiscard]] constexpr std::vector<std::size_t> borders(const Sequence& sequence) {
  const auto table = prefix_function(sequence);
  std::vector<std::size_t> lengths;
  for (std::size_t length = table.size(); length > 0 && table[length - 1] > 0;) {
    length = table[length - 1];
    lengths.push_back(length);
  }
  return lengths;
}

/// The smallest shift under which the sequence agrees with itself; 0 if it is empty.
template <class Sequence>
[[nodiscard]] constexpr std::size_t period(const Sequence& sequence) {
  const auto table = prefix_function(sequence);
  return table.empty() ? 0 : table.size() - table.back();
}

/// The length of the longest suffix of `left` that is a prefix of `right`.
template <class Left, class Right>
[[nodiscard]] constexpr std::size_t overlap(const Left& left, const Right& right) {
  const auto text = detail::elements(left);
  const auto whole = detail::elements(right);
  const auto most = std::min(std::ranges::ssize(text), std::ranges::ssize(whole));
  const std::ranges::subrange pattern(whole.begin(), whole.begin() + most);
  const auto table = prefix_function(pattern);
  detail::Unobserved nobody;
  std::size_t border = 0;
  for (auto next = text.end() - most; next != text.end(); ++next) {
    border = detail::extend(pattern, table, border, *next, 0, std::equal_to<>{}, nobody);
  }
  return border;
}

/// A searcher for std::search that needs only forward iterators. It copies the pattern, and never
/// moves back in the text.
template <std::forward_iterator PatternIterator, class Equal = std::equal_to<>>
class KmpSearcher {
 public:
  constexpr KmpSearcher(PatternIterator first, PatternIterator last, Equal equal = {})
      : pattern_(first, last),
        equal_(std::move(equal)),
        table_(detail::border_table<std::size_t>(pattern_, equal_, detail::Unobserved{})) {}

  /// The first occurrence, or {last, last}. An empty pattern matches at the start.
  template <std::forward_iterator Iterator>
  constexpr std::pair<Iterator, Iterator> operator()(Iterator first, Iterator last) const {
    std::pair found(last, last);
    scan(first, last, detail::Unobserved{}, [&](std::size_t start, Iterator end) {
      found = {std::next(first, static_cast<std::ptrdiff_t>(start)), end};
      return false;
    });
    return found;
  }

  /// The position of every occurrence. `observe` is called with each Comparison.
  template <std::forward_iterator Iterator, class Observer = detail::Unobserved>
  [[nodiscard]] constexpr std::vector<std::size_t> find_all(Iterator first, Iterator last,
                                                            Observer observe = {}) const {
    std::vector<std::size_t> starts;
    scan(first, last, std::move(observe), [&](std::size_t start, const Iterator& /*end*/) {
      starts.push_back(start);
      return true;
    });
    return starts;
  }

 private:
  template <class Iterator, class Observer, class Found>
  constexpr void scan(Iterator next, Iterator last, Observer observe, Found found) const {
    std::size_t border = 0;
    for (std::size_t position = 0;; ++position, ++next) {
      if (border == pattern_.size()) {
        if (!found(position - border, next)) return;
        if (border > 0) border = table_[border - 1];
      }
      if (next == last) return;
      if (pattern_.empty()) continue;
      border = detail::extend(pattern_, table_, border, *next, position, equal_, observe);
    }
  }

  std::vector<std::iter_value_t<PatternIterator>> pattern_;
  Equal equal_;
  std::vector<std::size_t> table_;
};

}  // namespace occur
