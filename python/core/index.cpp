#include <nanobind/stl/filesystem.h>

#include <thread>

#include "slices.hpp"
#include "view.hpp"

namespace core {
namespace {

using namespace nb::literals;
using occur::Index;
using occur::SuffixTree;

/// The sorter must not see its text change, as a buffer may while other threads run.
nb::bytes suffix_array(const nb::bytes& text) {
  const View view(text);
  return packed(without_gil([&] { return occur::suffix_array(view.bytes()); }));
}

nb::bytes lcp_array(nb::handle text, const nb::bytes& suffixes) {
  const View view(text);
  const std::span numbers(static_cast<const std::uint32_t*>(suffixes.data()),
                          suffixes.size() / sizeof(std::uint32_t));
  return packed(without_gil([&] { return occur::lcp_array(view.bytes(), numbers); }));
}

void bind_tree(nb::module_& module) {
  using Node = SuffixTree::Node;
  nb::class_<Node>(module, "Node", "A node of one SuffixTree.")
      .def(
          "__eq__", [](const Node& a, const Node& b) { return a == b; }, nb::is_operator())
      .def("__hash__", [](const Node& node) {
        return std::hash<std::string_view>()({reinterpret_cast<const char*>(&node), sizeof node}) /
               2;
      });
  nb::class_<SuffixTree>(module, "SuffixTree")
      .def("__init__",
           [](SuffixTree* self, const nb::bytes& text) {
             const View view(text);
             without_gil([&] { new (self) SuffixTree(view.bytes()); });
           })
      .def("root", &SuffixTree::root)
      .def("children", &SuffixTree::children)
      .def("depth", &SuffixTree::depth)
      .def("label", [](const SuffixTree& self, Node node) { return bytes_of(self.label(node)); })
      .def("leaves",
           [](const SuffixTree& self, Node node) {
             return nb::bytes(self.leaves(node).data(), self.leaves(node).size_bytes());
           })
      .def("descend",
           [](const SuffixTree& self, nb::handle pattern) {
             return self.descend(View(pattern, Kind::bytes, "pattern").bytes());
           })
      .def("repeats", [](const SuffixTree& self, std::size_t top) {
        nb::list found;
        for (const occur::Repeat& repeat : without_gil([&] { return self.repeats(top); })) {
          found.append(nb::make_tuple(repeat.length, repeat.count, repeat.first_offset));
        }
        return found;
      });
}

void add_document(occur::IndexBuilder& self, const nb::bytes& name, nb::handle text) {
  const View view(text, Kind::either, "a document");
  self.begin_document(View(name).bytes());
  feed_in_slices(0, view.bytes(), [&](std::string_view slice) { self.append(slice); });
}

void finish(occur::IndexBuilder& self) {
  // The sorting threads report here, but only the main thread can take a signal.
  const std::thread::id caller = std::this_thread::get_id();
  Released released;
  self.finish([&](std::uint64_t /*bytes*/) {
    if (std::this_thread::get_id() == caller) released.check_signals();
  });
}

using Places = std::vector<Index::Place>;

/// Takes memory for the first occurrences alone.
Places first_places(const Index& index, std::string_view pattern, std::size_t limit) {
  Places places;
  occur::Searcher searcher{occur::Finder(pattern)};
  index.narrow(std::array{pattern}, [&](std::size_t document, occur::Range starts) {
    if (places.size() >= limit) return;
    searcher.start({index.document(document).text}, {starts.begin}, starts.end);
    for (auto batch = searcher.next(); !batch.empty() && places.size() < limit;
         batch = searcher.next()) {
      for (const occur::Match& match : batch) places.push_back({document, match.start});
    }
  });
  places.resize(std::min(places.size(), limit));
  return places;
}

nb::list find_all(const Index& self, const nb::list& patterns, std::optional<std::size_t> limit) {
  const auto search = [&, views = views_of(patterns)] {
    if (!limit) return self.find_all(views);
    std::vector<Places> lists;
    lists.reserve(views.size());
    for (const std::string_view pattern : views) {
      lists.push_back(self.count(pattern) <= *limit ? self.find_all(pattern)
                                                    : first_places(self, pattern, *limit));
    }
    return lists;
  };
  nb::list found;
  for (const Places& places : without_gil(search)) {
    std::vector<std::uint64_t> documents(places.size());
    std::vector<std::uint64_t> offsets(places.size());
    std::ranges::transform(places, documents.begin(), &Index::Place::document);
    std::ranges::transform(places, offsets.begin(), &Index::Place::offset);
    found.append(nb::make_tuple(packed(documents), packed(offsets)));
  }
  return found;
}

}  // namespace

void bind_index(nb::module_& module) {
  module.def("suffix_array", suffix_array);
  module.def("lcp_array", lcp_array);
  bind_tree(module);
  const nb::exception<occur::IndexFileError> error(module, "IndexFileError", PyExc_ValueError);
  nb::class_<occur::IndexBuilder>(module, "IndexBuilder")
      .def("__init__",
           [](occur::IndexBuilder* self, const std::filesystem::path& path, std::uint64_t memory,
              std::size_t threads) { new (self) occur::IndexBuilder(path, {memory, threads}); })
      .def("add", add_document, "name"_a, "text"_a.none())
      .def("finish", finish)
      .def("close",
           [](occur::IndexBuilder& self) { const occur::IndexBuilder dropped = std::move(self); });
  nb::class_<Index>(module, "Index")
      .def_static("open", Index::open)
      .def("count",
           [](const Index& self, const nb::list& patterns) {
             return packed(
                 without_gil([&, views = views_of(patterns)] { return self.count(views); }));
           })
      .def("find_all", find_all, "patterns"_a, "limit"_a.none())
      .def("info",
           [](const Index& self) {
             const Index::Info info = self.info();
             return nb::make_tuple(info.version, info.text_bytes, info.file_bytes, info.documents,
                                   info.shards);
           })
      .def("name", [](const Index& self,
                      std::size_t number) { return bytes_of(self.document(number).name); })
      .def("text",
           [](const Index& self, std::size_t number, std::size_t from, std::size_t size) {
             const std::string_view text = self.document(number).text;
             return bytes_of(text.substr(std::min(from, text.size()), size));
           })
      .def("verify", &Index::verify, nb::call_guard<Released>());
}

}  // namespace core
