#include <nanobind/stl/filesystem.h>

#include "support.hpp"

namespace core {
namespace {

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
      .def("descend", [](const SuffixTree& self,
                         nb::handle pattern) { return self.descend(View(pattern).bytes()); })
      .def("repeats", [](const SuffixTree& self, std::size_t top) {
        nb::list found;
        for (const occur::Repeat& repeat : without_gil([&] { return self.repeats(top); })) {
          found.append(nb::make_tuple(repeat.length, repeat.count, repeat.first_offset));
        }
        return found;
      });
}

void build(const std::filesystem::path& path, const nb::iterable& documents, std::uint64_t memory,
           std::size_t threads) {
  occur::IndexBuilder builder(path, {memory, threads});
  for (const nb::handle document : documents) {
    builder.begin_document();
    each_slice(0, View(document), [&](std::string_view slice) { builder.append(slice); });
  }
  Released released;
  builder.finish([&](std::uint64_t /*bytes*/) { released.check_signals(); });
}

nb::list find_all(const Index& self, const nb::list& patterns) {
  nb::list found;
  for (const auto& places :
       without_gil([&, views = views_of(patterns)] { return self.find_all(views); })) {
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
  nb::class_<Index>(module, "Index")
      .def_static("build", build)
      .def_static("open", Index::open)
      .def("count",
           [](const Index& self, const nb::list& patterns) {
             return packed(
                 without_gil([&, views = views_of(patterns)] { return self.count(views); }));
           })
      .def("find_all", find_all)
      .def("size", [](const Index& self) { return self.info().documents; })
      .def("name", [](const Index& self,
                      std::size_t number) { return bytes_of(self.document(number).name); })
      .def("text",
           [](const Index& self, std::size_t number, std::size_t from, std::size_t size) {
             const std::string_view text = self.document(number).text;
             return bytes_of(text.substr(std::min(from, text.size()), size));
           })
      .def("verify", &Index::verify, nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace core
