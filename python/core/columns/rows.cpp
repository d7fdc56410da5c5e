// The calls that search or rewrite a whole column.
#include <nanobind/stl/shared_ptr.h>

#include "columns/array.hpp"
#include "columns/column.hpp"
#include "results.hpp"
#include "slices.hpp"

namespace core {
namespace {

/// Makes an array with one answer for each row. `add(rows, answer)` appends the answers for a
/// batch, and `add_long(released, text, answer)` appends the answer for one long row.
std::shared_ptr<Array> answer_rows(const TextColumn& column, Array::Type type, auto add,
                                   auto add_long) {
  auto answer = std::make_shared<Array>(type);
  column.each_batch([&](std::size_t row) { answer->set_missing(row); },
                    [&](const occur::Rows& rows, std::size_t /*first*/) { add(rows, *answer); },
                    [&](ReleasedGil& released, std::string_view text, std::size_t /*row*/) {
                      add_long(released, text, *answer);
                    });
  return answer;
}

template <class Item>
void extend(std::vector<Item>& all, const std::vector<Item>& more, std::size_t final_size) {
  all.reserve(final_size);
  all.insert(all.end(), more.begin(), more.end());
}

std::shared_ptr<Array> contains_rows(const Finder& self, nb::handle source) {
  const TextColumn column(source, self.kind);
  return answer_rows(
      column, Array::Type::boolean,
      [&](const occur::Rows& rows, Array& answer) {
        extend(answer.booleans, self.finder.contains_rows(rows), column.size());
      },
      [&](ReleasedGil& released, std::string_view text, Array& answer) {
        const auto search = [&](std::size_t /*begin*/, std::size_t end, std::size_t from) {
          released.check_signals();
          return self.finder.find(text.substr(0, end), from);
        };
        answer.booleans.push_back(first_in_windows(self.finder, 0, text.size(), search) ? 1 : 0);
      });
}

std::shared_ptr<Array> count_rows(const Finder& self, nb::handle source) {
  const TextColumn column(source, self.kind);
  return answer_rows(
      column, Array::Type::integer,
      [&](const occur::Rows& rows, Array& answer) {
        extend(answer.integers, self.finder.count_rows(rows), column.size());
      },
      [&](ReleasedGil& released, std::string_view text, Array& answer) {
        answer.integers.push_back(count_in_slices(released, self.finder, text));
      });
}

std::shared_ptr<Array> replace_rows(const Replacer& self, nb::handle source) {
  const TextColumn column(source, self.kind);
  return answer_rows(
      column, Array::type_for(column.kind()),
      [&](const occur::Rows& rows, Array& answer) {
        answer.texts.offsets.reserve(column.size() + 1);
        self.replacer.replace_rows(rows, answer.texts.bytes, answer.texts.offsets);
      },
      [&](ReleasedGil& released, std::string_view text, Array& answer) {
        replace_in_slices(released, self.replacer, text, answer.texts.bytes);
        answer.texts.end_string();
      });
}

nb::object find_rows(const Finder& self, nb::handle source) {
  const TextColumn column(source, self.kind);
  Array gaps(Array::Type::boolean);  // only records which rows are missing
  std::vector<occur::RowMatch> matches;
  CharacterOffsets characters(self);
  const auto keep = [&](occur::RowMatch match, std::string_view text) {
    if (gaps.is_missing(match.row)) return;
    if (matches.empty() || matches.back().row != match.row) characters = CharacterOffsets(self);
    if (self.kind == Kind::str) characters.convert(match, text);
    matches.push_back(match);
  };
  const auto on_batch = [&](const occur::Rows& rows, std::size_t first) {
    for (const auto& [row, start, end, pattern] : self.finder.find_rows(rows))
      keep({first + row, start, end, pattern}, rows[row]);
  };
  const auto on_long_row = [&](ReleasedGil& released, std::string_view text, std::size_t row) {
    search_in_slices(released, self.finder, text, [&](occur::Searcher& searcher) {
      for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next()) {
        for (const auto& [start, end, pattern] : batch) keep({row, start, end, pattern}, text);
      }
    });
  };
  column.each_batch([&](std::size_t row) { gaps.set_missing(row); }, on_batch, on_long_row);
  return table_of(matches);
}

template <class Struct>
nb::capsule capsule_of(std::unique_ptr<Owned<Struct>> owned, const char* name) {
  return {owned.release(), name,
          [](void* content) noexcept { delete static_cast<Owned<Struct>*>(content); }};
}

nb::tuple to_capsules(const Array& self, nb::handle /*requested_schema*/) {
  auto schema = std::make_unique<Owned<ArrowSchema>>();
  auto array = std::make_unique<Owned<ArrowArray>>();
  self.share(*schema, *array);
  return nb::make_tuple(capsule_of(std::move(schema), "arrow_schema"),
                        capsule_of(std::move(array), "arrow_array"));
}

/// Copies the numbers into a bytearray, since a NumPy array over bytes would be read-only.
template <class Number>
nb::bytearray writable(const std::vector<Number>& numbers) {
  return nb::bytearray(numbers.data(), numbers.size() * sizeof(Number));
}

}  // namespace

void bind_rows(nb::module_& module) {
  nb::class_<Array>(module, "Array")
      .def("__arrow_c_array__", to_capsules, nb::arg("requested_schema") = nb::none())
      .def("to_list", &Array::to_list)
      .def("dtype",
           [](const Array& self) {
             constexpr std::array names{"bool", "int64", "str", "bytes"};
             return names.at(static_cast<std::size_t>(self.type));
           })
      .def("numbers",
           [](const Array& self) {
             return self.type == Array::Type::boolean ? writable(self.booleans)
                                                      : writable(self.integers);
           })
      .def("missing", [](const Array& self) {
        std::vector<std::uint8_t> flags = self.missing;
        flags.resize(self.size());
        return writable(flags);
      });
  module.def("contains_rows", contains_rows);
  module.def("count_rows", count_rows);
  module.def("find_rows", find_rows);
  module.def("replace_rows", replace_rows);
}

}  // namespace core
