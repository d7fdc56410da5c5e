// No part of the promised interface: what the tool and the Python module need beyond it.
#pragma once

#include <occur/index.hpp>
#include <occur/replacer.hpp>

namespace occur::detail {

struct OCCUR_EXPORT Access {
  /// Finds what is replaced.
  static const Finder& finder(const Replacer& replacer) { return replacer.finder_; }

  /// Gives the result for the window's text from `window.from` to `scan.rest().from`, and returns
  /// how many replacements that has. The scan must be one of finder().
  static std::uint64_t replace(const Replacer& replacer, Scan& scan, const Window& window,
                               const OnPiece& on_piece);

  /// Gives, in order, short ranges of the documents in which every occurrence starts. A Scan of
  /// them applies a Finder's modes and word test, in memory that does not grow with the
  /// occurrences.
  using OnRange = std::function<void(std::size_t document, std::uint64_t from, std::uint64_t to)>;
  static void narrow(const Index& index, const Strings& patterns, const OnRange& on_range);

  /// An index's note is where the tool lists its inputs.
  static void append_note(IndexBuilder& builder, std::string_view chunk);
  static std::string_view note(const Index& index);
};

}  // namespace occur::detail
