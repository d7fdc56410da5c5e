// Searches that give their matches a few at a time: Finder.matches and Finder.stream.
#include "results.hpp"
#include "slices.hpp"

namespace core {
namespace {

using namespace nb::literals;

/// The matches of a text, found as they are asked for.
class Matches {
 public:
  Matches(const Finder& finder, nb::handle text)
      : slice_(slice_size(finder.finder.margin())),
        text_(text, finder.kind),
        searcher_(finder.finder),
        characters_(finder) {
    searcher_.start({text_.bytes()}, {}, slice_);
  }

  /// Returns the next few matches. An empty list means that there are no more.
  nb::object next() {
    const ExclusiveUse use(busy_);
    std::vector<occur::Match> matches;
    for (ReleasedGil released;; released.check_signals()) {
      const std::span<const occur::Match> batch = searcher_.next();
      matches.assign(batch.begin(), batch.end());
      const occur::Cursor cursor = searcher_.cursor();
      if (!batch.empty() || cursor.start >= text_.bytes().size()) break;
      searcher_.start({text_.bytes()}, cursor, cursor.start + slice_);
    }
    if (text_.is_wide()) {
      for (occur::Match& match : matches) characters_.convert(match, text_.bytes());
    }
    return table_of(matches);
  }

 private:
  std::size_t slice_;
  View text_;
  occur::Searcher searcher_;
  CharacterOffsets characters_;
  bool busy_ = false;
};

/// An occur::Stream whose calls return their matches. For str, the offsets count characters.
class Stream {
 public:
  explicit Stream(const Finder& finder)
      : finder_(finder), stream_(finder.finder.stream()), characters_(finder) {}

  nb::object feed(nb::handle chunk) {
    const ExclusiveUse use(busy_);
    const View view(chunk, finder_.kind, "chunk");
    feed_in_slices(finder_.finder.margin(), view.bytes(), [&](std::string_view slice) {
      if (finder_.kind == Kind::str) tail_ += slice;
      stream_.feed(slice, keeper());
      if (finder_.kind != Kind::str) return;
      // No match can start in the settled bytes any more, so they are counted and dropped.
      characters_.starts.before(stream_.settled(), tail_, tail_offset_);
      tail_.erase(0, static_cast<std::size_t>(characters_.starts.counted() - tail_offset_));
      tail_offset_ = characters_.starts.counted();
    });
    return table_of(std::exchange(matches_, {}));
  }

  nb::object flush() {
    const ExclusiveUse use(busy_);
    stream_.flush(keeper());
    return table_of(std::exchange(matches_, {}));
  }

  nb::object finish() {
    const ExclusiveUse use(busy_);
    stream_.finish(keeper());
    tail_.clear();
    tail_offset_ = 0;
    characters_ = CharacterOffsets(finder_);
    return table_of(std::exchange(matches_, {}));
  }

 private:
  std::function<void(occur::Match)> keeper() {
    return [this](occur::Match match) {
      if (finder_.kind == Kind::str) characters_.convert(match, tail_, tail_offset_);
      matches_.push_back(match);
    };
  }

  const Finder& finder_;
  occur::Stream stream_;
  std::vector<occur::Match> matches_;
  CharacterOffsets characters_;
  // For a stream of str: the bytes whose characters are not yet counted, and their offset.
  std::string tail_;
  std::uint64_t tail_offset_ = 0;
  bool busy_ = false;
};

}  // namespace

void bind_streams(nb::module_& module) {
  nb::class_<Matches>(module, "Matches")
      .def(nb::init<const Finder&, nb::handle>(), "finder"_a, "text"_a.none(),
           nb::keep_alive<1, 2>())
      .def("next", &Matches::next);
  nb::class_<Stream>(module, "Stream")
      .def(nb::init<const Finder&>(), nb::keep_alive<1, 2>())
      .def("feed", &Stream::feed, "chunk"_a.none())
      .def("flush", &Stream::flush)
      .def("finish", &Stream::finish);
}

}  // namespace core
