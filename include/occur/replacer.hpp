#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <occur/export.hpp>
#include <occur/finder.hpp>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace occur {

class ReplaceStream;

/// Gets the result piece by piece. A piece is valid only during the call.
using OnPiece = std::function<void(std::string_view)>;

namespace detail {

struct OCCUR_EXPORT Pairs {
  void add(Text old_text, Text new_text);

  Strings olds;
  PackedStrings<> news;
  bool masks = false;  // all old texts share the one new text
};

template <class Range>
Pairs pairs_of(Range&& range) {
  Pairs pairs;
  for (const auto& [old_text, new_text] : range) pairs.add(old_text, new_text);
  return pairs;
}

inline Pairs masked(Strings secrets, Text mask) {
  Pairs pairs{std::move(secrets), {}, true};
  pairs.news.add(mask.view());
  return pairs;
}

}  // namespace detail

/// Replaces each old text by its new one, in one pass: what it writes is not searched again.
/// Immutable, cheap to copy, and safe to share between threads.
class OCCUR_EXPORT Replacer {
 public:
  /// Takes pairs of old and new text. Replacements cannot overlap, so Mode::all, the default, means
  /// Mode::leftmost_longest here. Throws as Finder does; a new text may be empty.
  template <std::ranges::input_range Pairs>
  explicit Replacer(Pairs&& pairs, Options options = {})
      : Replacer(options, detail::pairs_of(pairs)) {}
  explicit Replacer(std::initializer_list<std::pair<Text, Text>> pairs, Options options = {})
      : Replacer(options, detail::pairs_of(pairs)) {}

  /// Covers every byte of every occurrence, whatever the mode. Each run of overlapping occurrences
  /// becomes one copy of `mask`; occurrences that only touch stay apart. A stream needs no more
  /// memory for a long run than for a short one.
  template <detail::TextRange Secrets>
  [[nodiscard]] static Replacer masking(Secrets&& secrets, Text mask = "***",
                                        Options options = {}) {
    return {options, detail::masked(detail::strings_of(secrets), mask)};
  }
  [[nodiscard]] static Replacer masking(std::initializer_list<Text> secrets, Text mask = "***",
                                        Options options = {}) {
    return masking(std::span(secrets), mask, options);
  }

  // Copied rather than moved, as a Finder is.
  Replacer(const Replacer&) = default;
  Replacer& operator=(const Replacer&) = default;
  ~Replacer() = default;

  [[nodiscard]] std::string replace(Text text) const;
  [[nodiscard]] ReplaceStream stream() const;

  /// Appends each row's result to a column, given as `bytes` and `offsets`. The column must be
  /// empty, or have the layout that Rows takes.
  void replace_rows(const Rows& rows, std::string& bytes, std::vector<std::int64_t>& offsets) const;

  /// The Finder whose matches are replaced.
  [[nodiscard]] const Finder& finder() const { return finder_; }

  /// For a text that is cut into windows. Takes a Searcher of finder() that has just been started,
  /// and gives the result for the text that its cursor passes. Returns the number of replacements.
  std::uint64_t replace(Searcher& searcher, const OnPiece& on_piece) const;

 private:
  Replacer(Options options, detail::Pairs pairs);

  Finder finder_;
  std::shared_ptr<const detail::Pairs> pairs_;
};

/// Replaces in a text that arrives in chunks, in memory that depends on the pairs alone. It holds
/// back bytes as Stream holds back matches. Each call returns how many replacements it gave.
class OCCUR_EXPORT ReplaceStream {
 public:
  std::uint64_t feed(Text chunk, const OnPiece& on_piece);

  /// Gives the part of the result that no further text can change.
  std::uint64_t flush(const OnPiece& on_piece);

  /// Ends the text and gives the rest. The stream is then ready for a new text.
  std::uint64_t finish(const OnPiece& on_piece);

 private:
  friend Replacer;
  explicit ReplaceStream(const Replacer& replacer)
      : replacer_(replacer), stream_(replacer.finder().stream()) {}
  std::uint64_t advance(std::string_view chunk, Ending ending, const OnPiece& on_piece);

  Replacer replacer_;
  Stream stream_;
};

}  // namespace occur
