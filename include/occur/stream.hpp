#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <occur/detail/scan.hpp>
#include <occur/export.hpp>
#include <occur/text.hpp>
#include <span>
#include <string>

namespace occur {

/// Searches a text that arrives in chunks, in memory that depends on the patterns alone. The
/// matches are those of the whole text, in the same order, with offsets from its start.
/// If `on_match` throws, the stream starts over, as after finish().
class OCCUR_EXPORT Stream {
 public:
  /// Reports at least the matches that start 2 * Finder::margin() bytes or more before the end.
  template <std::invocable<Match> OnMatch>
  void feed(Text chunk, OnMatch&& on_match) {
    advance(chunk.view(), Until::margin, each(on_match));
  }

  /// Reports every match that no further text can change or put another match ahead of. A call
  /// costs up to the patterns' total size, so flush when the input pauses, not after each byte.
  template <std::invocable<Match> OnMatch>
  void flush(OnMatch&& on_match) {
    advance({}, Until::uncertain, each(on_match));
  }

  /// Ends the text and reports the remaining matches. The stream is then ready for a new text.
  template <std::invocable<Match> OnMatch>
  void finish(OnMatch&& on_match) {
    advance({}, Until::end, each(on_match));
  }

 private:
  friend Finder;
  friend class ReplaceStream;
  enum class Until : std::uint8_t { margin, uncertain, end };
  /// Takes the scan over the whole window, which stands at `offset` in the text.
  using OnWindow = std::function<void(detail::Scan&, const detail::Window&, std::uint64_t offset)>;

  template <class OnMatch>
  static OnWindow each(OnMatch& on_match) {
    return [&on_match](detail::Scan& scan, const detail::Window& window, std::uint64_t offset) {
      scan.start(window);
      for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
        for (const Match& match : batch)
          on_match(Match{offset + match.start, offset + match.end, match.pattern});
      }
    };
  }

  explicit Stream(const Finder& finder);
  void advance(std::string_view chunk, Until until, const OnWindow& on_window);
  void search(std::string_view text, Until until, const OnWindow& on_window);
  void start_over();

  detail::Scan scan_;
  std::size_t margin_;
  std::string held_;          // the end of the text so far
  std::uint64_t offset_ = 0;  // of held_ in the whole text
  std::size_t from_ = 0;      // where in held_ the search goes on
  std::size_t reported_ = 0;
};

}  // namespace occur
