#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <occur/export.hpp>
#include <occur/searcher.hpp>
#include <occur/text.hpp>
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
    report(chunk.view(), Ending::more, on_match);
  }

  /// Reports every match that no further text can change or put another match ahead of. The time
  /// stays linear however often it is called, but feed() alone is faster.
  template <std::invocable<Match> OnMatch>
  void flush(OnMatch&& on_match) {
    report({}, Ending::paused, on_match);
  }

  /// Ends the text and reports the remaining matches. The stream is then ready for a new text.
  template <std::invocable<Match> OnMatch>
  void finish(OnMatch&& on_match) {
    report({}, Ending::last, on_match);
  }

  /// Every match that starts before this offset has been reported, so you may drop the text up to
  /// it.
  [[nodiscard]] std::uint64_t settled() const { return cursor_.start; }

 private:
  friend Finder;
  friend class ReplaceStream;

  /// A callback that takes all the matches of a started searcher. It is a plain function with a
  /// pointer to its data, since making a std::function for each small chunk would be slow.
  struct Drain {
    template <class Function>
    explicit Drain(Function& function)
        : call([](void* own, Searcher& searcher) { (*static_cast<Function*>(own))(searcher); }),
          data(&function) {}

    void (*call)(void*, Searcher&);
    void* data;
  };

  template <class OnMatch>
  void report(std::string_view chunk, Ending ending, OnMatch& on_match) {
    auto each = [&on_match](Searcher& searcher) {
      for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next()) {
        for (const Match& match : batch) on_match(Match(match));
      }
    };
    advance(chunk, ending, Drain(each));
  }

  explicit Stream(const Finder& finder) : searcher_(finder), cutting_(finder) {}
  void advance(std::string_view chunk, Ending ending, Drain drain);
  void search(const Window& window, Drain drain);
  void start_over();

  Searcher searcher_;
  Cutting cutting_;
  std::string held_;          // the end of the text so far
  std::uint64_t offset_ = 0;  // the offset of held_ in the whole text
  Cursor cursor_;
};

}  // namespace occur
