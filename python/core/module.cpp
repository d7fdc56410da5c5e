// The module's entry point, and the bindings that are too small for a file of their own.
#include <system_error>

#include "results.hpp"

namespace core {
namespace {

/// An item of a Python sequence, which compares as the items of a list do.
struct Item {
  nb::handle object;
  bool operator==(const Item& other) const {
    return object.is(other.object) || object.equal(other.object);
  }
};

std::vector<Item> items_of(const nb::tuple& sequence) {
  std::vector<Item> items;
  items.reserve(sequence.size());
  for (const nb::handle object : sequence) items.push_back({object});
  return items;
}

void bind_borders(nb::module_& module) {
  module.def("prefix_function",
             [](const nb::tuple& s) { return occur::prefix_function(items_of(s)); });
  module.def("borders", [](const nb::tuple& s) { return occur::borders(items_of(s)); });
  module.def("period", [](const nb::tuple& s) { return occur::period(items_of(s)); });
  module.def("overlap", [](const nb::tuple& a, const nb::tuple& b) {
    return occur::overlap(items_of(a), items_of(b));
  });
}

/// Raises a std::system_error as an OSError, whose errno makes Python choose the subclass.
void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::system_error& error) {
    PyErr_SetObject(
        PyExc_OSError,
        nb::make_tuple(error.code().default_error_condition().value(), error.what()).ptr());
  }
}

}  // namespace
}  // namespace core

NB_MODULE(_core, module) {  // NOLINT: the macro's own names
  using namespace core;
  nb::set_leak_warnings(false);  // objects that are alive at exit are no fault
  nb::register_exception_translator(translate);
  nb::enum_<occur::Mode>(module, "Mode")
      .value("all", occur::Mode::all)
      .value("leftmost_longest", occur::Mode::leftmost_longest)
      .value("leftmost_first", occur::Mode::leftmost_first);
  nb::class_<occur::Options>(module, "Options")
      .def(
          "__init__",
          [](occur::Options* self, occur::Mode mode, bool ignore_case, bool whole_words,
             nb::handle fold) {
            new (self) occur::Options{mode, ignore_case, whole_words, fold_of(fold)};
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  nb::enum_<Kind>(module, "Kind")
      .value("either", Kind::either)
      .value("str", Kind::str)
      .value("bytes", Kind::bytes);
  import_results();
  module.def("version", occur::version);
  module.def("instruction_set", occur::instruction_set);
  module.def("folded", [](const nb::bytes& text, occur::Options options) {
    return bytes_of(occur::folded(View(text).bytes(), options));
  });
  bind_borders(module);
  bind_finder(module);
  bind_streams(module);
  bind_searcher(module);
  bind_replacer(module);
  bind_rows(module);
  bind_suffixes(module);
  bind_index(module);
  bind_passages(module);
}
