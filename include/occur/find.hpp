// Searching for one pattern in one call. Each function takes time linear in text + pattern, and
// throws std::invalid_argument for an empty pattern. On a text of up to 1 KiB, they allocate
// nothing but their result.
#pragma once

#include <cstddef>
#include <occur/export.hpp>
#include <occur/text.hpp>
#include <optional>
#include <vector>

namespace occur {
namespace detail {

// These two return npos if there is no occurrence. Returning an optional from a call that is not
// inlined would cost as much as a short search.
OCCUR_EXPORT std::size_t first_start(std::string_view text, std::string_view pattern);
OCCUR_EXPORT std::size_t last_start(std::string_view text, std::string_view pattern);

inline std::optional<std::size_t> unless_npos(std::size_t start) {
  return start == std::string_view::npos ? std::nullopt : std::optional(start);
}

}  // namespace detail

/// Where the first occurrence starts.
[[nodiscard]] inline std::optional<std::size_t> find(Text text, Text pattern) {
  return detail::unless_npos(detail::first_start(text.view(), pattern.view()));
}

/// Where the last occurrence starts.
[[nodiscard]] inline std::optional<std::size_t> rfind(Text text, Text pattern) {
  return detail::unless_npos(detail::last_start(text.view(), pattern.view()));
}

/// Where each occurrence starts, overlapping ones too.
[[nodiscard]] OCCUR_EXPORT std::vector<std::size_t> find_all(Text text, Text pattern);

/// How many occurrences there are, overlapping ones too.
[[nodiscard]] OCCUR_EXPORT std::size_t count(Text text, Text pattern);

}  // namespace occur
