#include "view.hpp"

#include "gil.hpp"

namespace core {
namespace {

/// A str may hold lone surrogates. This error handler encodes them like any other character.
constexpr const char* keep_surrogates = "surrogatepass";

/// Whether a buffer's format says that its items are strings or objects, as in NumPy's arrays.
bool holds_rows(std::string_view format) {
  return format.ends_with('s') || format.ends_with('w') || format.ends_with('O');
}

}  // namespace

void refuse(nb::handle value, Kind wanted, std::string_view argument, nb::handle cause) {
  const nb::object error = nb::module_::import_("occur._texts")
                               .attr("refusal")(value, nb::cast(wanted), argument, cause);
  PyErr_SetObject(error.type().ptr(), error.ptr());
  throw nb::python_error();
}

View::View(nb::handle text, Kind wanted, std::string_view argument) : owner_(nb::borrow(text)) {
  const Kind kind = kind_of(text);
  if (wanted != Kind::either && wanted != kind) refuse(text, wanted, argument);
  kind == Kind::str ? view_str(text) : view_buffer(text, wanted, argument);
}

void View::view_str(nb::handle text) {
  // PyUnicode_AsUTF8AndSize caches the UTF-8 in the str. That speeds up later searches of a short
  // str, but would double the memory of a long one. An ASCII str is its own UTF-8, so it is free.
  const Py_ssize_t length = PyUnicode_GetLength(text.ptr());
  if (static_cast<std::size_t>(length) <= short_text || is_ascii(text)) {
    Py_ssize_t size = 0;
    if (const char* const utf8 = PyUnicode_AsUTF8AndSize(text.ptr(), &size)) {
      bytes_ = {utf8, static_cast<std::size_t>(size)};
      is_wide_ = size != length;
      return;
    }
    PyErr_Clear();  // the str has a lone surrogate
  }
  owner_ = checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", keep_surrogates));
  bytes_ = {PyBytes_AsString(owner_.ptr()), static_cast<std::size_t>(PyBytes_Size(owner_.ptr()))};
  is_wide_ = true;
}

void View::view_buffer(nb::handle text, Kind wanted, std::string_view argument) {
  if (PyBytes_Check(text.ptr()) != 0) {
    bytes_ = {PyBytes_AsString(text.ptr()), static_cast<std::size_t>(PyBytes_Size(text.ptr()))};
    return;
  }
  if (PyObject_GetBuffer(text.ptr(), &buffer_, PyBUF_ND | PyBUF_FORMAT) != 0) {
    const nb::python_error cause;
    refuse(text, wanted, argument, cause.value());
  }
  if (buffer_.format != nullptr && holds_rows(buffer_.format)) {
    PyBuffer_Release(&buffer_);
    refuse(text, wanted, argument);
  }
  has_buffer_ = true;
  bytes_ = {static_cast<const char*>(buffer_.buf), static_cast<std::size_t>(buffer_.len)};
}

bool is_ascii(nb::handle str) {
  static const nb::handle method = nb::object(nb::str("").type().attr("isascii")).release();
  return method(str).is(Py_True);
}

nb::object text_of(std::string_view bytes, Kind kind) {
  if (kind != Kind::str) return bytes_of(bytes);
  return checked(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), keep_surrogates));
}

std::vector<std::string_view> views_of(const nb::list& texts) {
  std::vector<std::string_view> views;
  views.reserve(texts.size());
  for (const nb::handle text : texts) views.push_back(View(text).bytes());
  return views;
}

}  // namespace core
