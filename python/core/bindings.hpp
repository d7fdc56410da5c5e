// The parts of the compiled module. The package's Python files give them their public form.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <occur/occur.hpp>

namespace core {

namespace nb = nanobind;

void bind_finder(nb::module_& module);
void bind_index(nb::module_& module);
void bind_passages(nb::module_& module);
void bind_replacer(nb::module_& module);
void bind_rows(nb::module_& module);
void bind_searcher(nb::module_& module);
void bind_streams(nb::module_& module);
void bind_suffixes(nb::module_& module);

/// Takes over a new reference from Python's C API, or throws its error.
inline nb::object checked(PyObject* object) {
  if (object == nullptr) throw nb::python_error();
  return nb::steal(object);
}

/// Runs Python's pending signal handlers, and throws what they raise. The caller holds the GIL.
inline void raise_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

}  // namespace core
