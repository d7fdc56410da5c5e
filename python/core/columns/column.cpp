#include "columns/column.hpp"

#include <cmath>

#include "columns/array.hpp"

namespace core {
namespace {

template <class Struct>
Struct& content_of(nb::handle capsule, const char* name) {
  void* const content = PyCapsule_GetPointer(capsule.ptr(), name);
  if (content == nullptr) throw nb::python_error();
  Struct& found = *static_cast<Struct*>(content);
  if (found.release == nullptr)
    throw nb::value_error("the column's Arrow capsule is already consumed; export it again");
  return found;
}

/// Whether a row is None, NaN, or pandas' NA.
bool is_missing_value(nb::handle row) {
  if (row.is_none()) return true;
  if (PyUnicode_Check(row.ptr()) != 0 || PyBytes_Check(row.ptr()) != 0) return false;
  if (PyFloat_Check(row.ptr()) != 0) return std::isnan(PyFloat_AsDouble(row.ptr()));
  return row.type().attr("__name__").equal(nb::str("NAType"));
}

void append_row(std::string& rows, std::string_view row) {
  constexpr std::size_t bytes_between_signals = 65536;
  // Growing the string copies all of it, with no check for signals. So it grows once, ahead of the
  // row, and not several times within a long one.
  if (row.size() > rows.capacity() - rows.size()) rows.reserve(2 * rows.size() + row.size());
  for (; row.size() > bytes_between_signals; row.remove_prefix(bytes_between_signals)) {
    rows += row.substr(0, bytes_between_signals);
    raise_signals();
  }
  rows += row;
}

}  // namespace

TextColumn::TextColumn(nb::handle source, Kind wanted) {
  if (nb::isinstance<nb::tuple>(source)) {
    take_tuple(nb::borrow<nb::tuple>(source), wanted);
  } else if (nb::hasattr(source, "__arrow_c_array__")) {
    take_array(nb::tuple(source.attr("__arrow_c_array__")()), wanted);
  } else {
    take_stream(source.attr("__arrow_c_stream__")(), wanted);
  }
  for (const ArrowArray& array : arrays_) size_ += chunks_.emplace_back(schema_, array).size();
}

void TextColumn::set_kind(Kind wanted) {
  kind_ = Chunk::kind_of(schema_);
  if (kind_ == Kind::either) kind_ = wanted;
  if (wanted != Kind::either && kind_ != wanted) refuse(text_of("", kind_), wanted, "each row");
}

void TextColumn::take_tuple(const nb::tuple& rows, Kind wanted) {
  constexpr std::size_t rows_between_signals = 1024;
  const auto copy = std::make_shared<Array>(Array::Type::str);
  occur::PackedStrings<>& texts = copy->texts;
  texts.offsets.reserve(rows.size() + 1);
  for (const nb::handle row : rows) {
    const std::size_t number = copy->size();
    if (number % rows_between_signals == 0) raise_signals();
    if (is_missing_value(row)) {
      copy->set_missing(number);
    } else {
      if (wanted == Kind::either) wanted = kind_of(row);
      if (kind_of(row) != wanted) refuse(row, wanted, "row " + std::to_string(number));
      append_row(texts.bytes, View(row, wanted, "each row").bytes());
    }
    texts.end_string();
  }
  copy->type = Array::type_for(wanted);
  copy->share(schema_, arrays_.emplace_back());
  set_kind(wanted);
}

void TextColumn::take_array(const nb::tuple& capsules, Kind wanted) {
  if (capsules.size() != 2)
    throw nb::type_error("the column's __arrow_c_array__ must return two capsules");
  schema_.take(content_of<ArrowSchema>(capsules[0], "arrow_schema"));
  arrays_.emplace_back().take(content_of<ArrowArray>(capsules[1], "arrow_array"));
  set_kind(wanted);
}

void TextColumn::take_stream(nb::handle capsule, Kind wanted) {
  Owned<ArrowArrayStream> stream;
  stream.take(content_of<ArrowArrayStream>(capsule, "arrow_array_stream"));
  const auto check = [&](int error) {
    if (error == 0) return;
    const char* const cause = stream.get_last_error(&stream);
    throw std::system_error(error, std::generic_category(),
                            cause != nullptr ? cause : "the column cannot be read");
  };
  check(stream.get_schema(&stream, &schema_));
  set_kind(wanted);  // a wrong kind is refused before the stream is used up
  do {
    raise_signals();
    check(stream.get_next(&stream, &arrays_.emplace_back()));
  } while (arrays_.back().release != nullptr);  // an array that is released marks the end
  arrays_.pop_back();
}

}  // namespace core
