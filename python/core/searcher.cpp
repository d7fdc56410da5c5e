// occur::Searcher and occur::Cutting, with which occur.dask shares a file among tasks.
#include <nanobind/stl/tuple.h>

#include "results.hpp"
#include "slices.hpp"

namespace core {
namespace {

/// An occur::Window as Python passes it: the bytes, their offset in the whole text, and whether
/// they are the last of that text.
using WindowTuple = std::tuple<nb::object, std::uint64_t, bool>;
using OffsetPair = std::pair<std::uint64_t, std::uint64_t>;

OffsetPair pair_of(occur::Cursor cursor) { return {cursor.start, cursor.reported}; }

/// A window whose Python buffer cannot be freed or resized while this object lives.
struct HeldWindow {
  explicit HeldWindow(const WindowTuple& given)
      : view(std::get<0>(given), Kind::bytes),
        window{view.bytes(), std::get<1>(given),
               std::get<2>(given) ? occur::Ending::last : occur::Ending::more} {}

  View view;
  occur::Window window;
};

class Searcher {
 public:
  explicit Searcher(const Finder& finder) : finder_(finder.finder), searcher_(finder_) {}

  [[nodiscard]] OffsetPair bytes_for(std::uint64_t begin, std::uint64_t end) const {
    const occur::Range bytes = occur::Cutting(finder_).bytes_for({begin, end});
    return {bytes.begin, bytes.end};
  }

  OffsetPair guess(const WindowTuple& window, std::uint64_t start) {
    const ExclusiveUse use(busy_);
    return pair_of(searcher_.guess(HeldWindow(window).window, start));
  }

  std::uint64_t count(const WindowTuple& window, OffsetPair from, std::uint64_t to) {
    std::uint64_t total = 0;
    search(window, from, to, [&](occur::Searcher& searcher) { total += searcher.count(); });
    return total;
  }

  void tally(const WindowTuple& window, OffsetPair from, std::uint64_t to) {
    search(window, from, to, [](occur::Searcher& searcher) { searcher.tally(); });
  }

  nb::object find_all(const WindowTuple& window, OffsetPair from, std::uint64_t to) {
    std::vector<occur::Match> matches;
    search(window, from, to, [&](occur::Searcher& searcher) { take_matches(searcher, matches); });
    return table_of(matches);
  }

  [[nodiscard]] OffsetPair cursor() const { return pair_of(searcher_.cursor()); }
  [[nodiscard]] nb::bytes tallies() const { return packed(searcher_.tallies()); }

 private:
  void search(const WindowTuple& window, OffsetPair from, std::uint64_t to, auto take) {
    const ExclusiveUse use(busy_);
    const HeldWindow held(window);
    ReleasedGil released;
    search_in_slices(released, searcher_, finder_, held.window, {from.first, from.second}, to,
                     take);
  }

  occur::Finder finder_;
  occur::Searcher searcher_;
  bool busy_ = false;
};

}  // namespace

void bind_searcher(nb::module_& module) {
  nb::class_<Searcher>(module, "Searcher")
      .def(nb::init<const Finder&>())
      .def("bytes_for", &Searcher::bytes_for)
      .def("guess", &Searcher::guess)
      .def("count", &Searcher::count)
      .def("tally", &Searcher::tally)
      .def("find_all", &Searcher::find_all)
      .def("cursor", &Searcher::cursor)
      .def("tallies", &Searcher::tallies);
}

}  // namespace core
