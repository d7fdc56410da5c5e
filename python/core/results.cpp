#include "results.hpp"

#include <cstring>
#include <functional>

namespace core {
namespace {

// These references are never given back, so the objects live as long as the process.
nb::handle match_class;
nb::handle match_list_class;
nb::handle row_match_list_class;
nb::handle passage_list_class;
nb::handle place_list_class;
nb::handle length_attribute;
nb::handle packed_attribute;
// Most short texts have no match, and making a table would be most of the time of such a search.
// So all those searches return this one empty MatchList.
nb::handle no_matches;

PyTypeObject* as_type(nb::handle type) { return reinterpret_cast<PyTypeObject*>(type.ptr()); }

/// Makes a table of `rows`. Its bytes are one column of 64-bit numbers for each field, end to end.
template <class Row>
nb::object pack(nb::handle table_class, std::span<const Row> rows, auto... fields) {
  const std::size_t size = sizeof...(fields) * rows.size() * sizeof(std::uint64_t);
  const nb::object columns =
      checked(PyBytes_FromStringAndSize(nullptr, static_cast<Py_ssize_t>(size)));
  char* out = PyBytes_AsString(columns.ptr());
  const auto add_column = [&](auto field) {
    for (const Row& row : rows) {
      const std::uint64_t number = std::invoke(field, row);
      std::memcpy(out, &number, sizeof number);
      out += sizeof number;
    }
  };
  (add_column(fields), ...);
  nb::object table = checked(PyType_GenericAlloc(as_type(table_class), 0));
  nb::setattr(table, length_attribute, nb::int_(rows.size()));
  nb::setattr(table, packed_attribute, columns);
  return table;
}

}  // namespace

void import_results() {
  const nb::module_ results = nb::module_::import_("occur._results");
  match_class = nb::getattr(results, "Match").release();
  match_list_class = nb::getattr(results, "MatchList").release();
  row_match_list_class = nb::getattr(results, "RowMatchList").release();
  passage_list_class = nb::getattr(results, "PassageList").release();
  place_list_class = nb::getattr(results, "PlaceList").release();
  length_attribute = PyUnicode_InternFromString("_length");
  packed_attribute = PyUnicode_InternFromString("_packed");
  no_matches = match_list_class(nb::bytes("")).release();
}

nb::object match_object(const occur::Match& match) {
  // A named tuple's own constructor is slow Python code, so this calls that of tuple.
  static const auto new_tuple = reinterpret_cast<newfunc>(PyType_GetSlot(&PyTuple_Type, Py_tp_new));
  const nb::tuple arguments = nb::make_tuple(nb::make_tuple(match.start, match.end, match.pattern));
  return checked(new_tuple(as_type(match_class), arguments.ptr(), nullptr));
}

nb::object table_of(std::span<const occur::Match> matches) {
  using occur::Match;
  if (matches.empty()) return nb::borrow(no_matches);
  return pack(match_list_class, matches, &Match::start, &Match::end, &Match::pattern);
}

nb::object table_of(std::span<const occur::RowMatch> matches) {
  using occur::RowMatch;
  return pack(row_match_list_class, matches, &RowMatch::row, &RowMatch::start, &RowMatch::end,
              &RowMatch::pattern);
}

nb::object table_of(std::span<const occur::Passage> passages) {
  using occur::Passage;
  const auto source = [](const Passage& passage) { return passage.source->number; };
  return pack(passage_list_class, passages, &Passage::row, &Passage::start, &Passage::end,
              &Passage::count, source, &Passage::offset);
}

nb::object table_of(std::span<const occur::Index::Place> places) {
  using Place = occur::Index::Place;
  return pack(place_list_class, places, &Place::document, &Place::offset);
}

}  // namespace core
