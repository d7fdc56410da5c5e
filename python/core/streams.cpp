// Searches that give their matches bit by bit.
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

  /// Empty at the end.
  nb::object next() {
    const Exclusive use(busy_);
    std::vector<occur::Match> matches;
    for (Released released;; released.check_signals()) {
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

class Stream {
 public:
  explicit Stream(const Finder& finder)
      : finder_(finder), stream_(finder.finder.stream()), characters_(finder) {}

  nb::object feed(nb::handle chunk) {
    const Exclusive use(busy_);
    const View view(chunk, finder_.kind, "chunk");
    feed_in_slices(finder_.finder.margin(), view.bytes(), [&](std::string_view slice) {
      if (finder_.kind == Kind::str) tail_ += slice;
      stream_.feed(slice, keeper());
      if (finder_.kind != Kind::str) return;
      characters_.count_to(stream_.settled(), tail_, tail_offset_);
      tail_.erase(0, static_cast<std::size_t>(characters_.counted() - tail_offset_));
      tail_offset_ = characters_.counted();
    });
    return table_of(std::exchange(matches_, {}));
  }

  nb::object flush() {
    const Exclusive use(busy_);
    stream_.flush(keeper());
    return table_of(std::exchange(matches_, {}));
  }

  nb::object finish() {
    const Exclusive use(busy_);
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
  std::string tail_;  // for str, the bytes in which a match may yet start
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
