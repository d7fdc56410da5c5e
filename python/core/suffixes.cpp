// The suffix array and the suffix tree of one text in memory.
#include "gil.hpp"
#include "view.hpp"

namespace core {
namespace {

/// Takes only bytes, because another thread could change a buffer while it is being sorted.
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

}  // namespace

void bind_suffixes(nb::module_& module) {
  using occur::SuffixTree;
  using Node = SuffixTree::Node;
  module.def("suffix_array", suffix_array);
  module.def("lcp_array", lcp_array);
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

}  // namespace core
