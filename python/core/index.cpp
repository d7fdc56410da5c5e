// Building and asking index files.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/string.h>

#include <thread>

#include "results.hpp"
#include "slices.hpp"

namespace core {
namespace {

using occur::Index;

void append_text(occur::IndexBuilder& self, nb::handle text) {
  const View view(text, Kind::either, "a document");
  feed_in_slices(0, view.bytes(), [&](std::string_view slice) { self.append(slice); });
}

void finish(occur::IndexBuilder& self) {
  // The sorting threads report their progress too. Only the calling thread has a Python thread
  // state, so only it may check for signals.
  const std::thread::id caller = std::this_thread::get_id();
  ReleasedGil released;
  self.finish([&](std::uint64_t /*bytes*/) {
    if (std::this_thread::get_id() == caller) released.check_signals();
  });
}

// The library leaves a file's byte-order mark out of its document. The next two functions put the
// mark back, so that offsets in Python are those of the file.

nb::list find_all(const Index& self, const nb::list& patterns, bool whole_words,
                  std::uint64_t limit) {
  nb::list found;
  for (std::vector<Index::Place>& places : without_gil([&, views = views_of(patterns)] {
         return self.find_all(views, {whole_words, limit});
       })) {
    for (auto& [document, offset] : places) offset += self.mark_before(document).size();
    found.append(table_of(places));
  }
  return found;
}

nb::bytes part_of_text(const Index& self, std::size_t number, std::size_t from, std::size_t size) {
  std::string part;
  for (const std::string_view piece : {self.mark_before(number), self.document(number).text}) {
    const std::size_t skipped = std::min(from, piece.size());
    part += piece.substr(skipped, size - part.size());
    from -= skipped;
  }
  return bytes_of(part);
}

}  // namespace

void bind_index(nb::module_& module) {
  module.def(
      "index_form",
      [](nb::handle fold, bool has_records) {
        return occur::IndexForm{.fold = fold_of(fold), .has_records = has_records}.description();
      },
      nb::arg().none(), nb::arg());
  const nb::exception<occur::IndexFileError> error(module, "IndexFileError", PyExc_ValueError);
  nb::class_<occur::IndexBuilder>(module, "IndexBuilder")
      .def(
          "__init__",
          [](occur::IndexBuilder* self, const std::filesystem::path& path, std::uint64_t memory,
             std::size_t threads, nb::handle fold, bool has_records) {
            new (self) occur::IndexBuilder(
                path, {memory, threads, {.fold = fold_of(fold), .has_records = has_records}});
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def("begin",
           [](occur::IndexBuilder& self, const nb::bytes& name, bool follows_mark) {
             self.begin_document(View(name).bytes(), follows_mark);
           })
      .def("append", append_text, nb::arg().none())
      .def("note", [](occur::IndexBuilder& self, std::string_view text,
                      std::string_view topic) { self.append_note(text, topic); })
      .def("finish", finish)
      .def("close",
           [](occur::IndexBuilder& self) { const occur::IndexBuilder dropped = std::move(self); });
  nb::class_<Index>(module, "Index")
      .def_static("open", Index::open)
      .def_static("open_all", Index::open_all)
      .def("paths",
           [](const Index& self) {
             std::vector<std::filesystem::path> paths;
             std::ranges::transform(self.parts(), std::back_inserter(paths), &Index::path);
             return paths;
           })
      .def("count",
           [](const Index& self, const nb::list& patterns, bool whole_words) {
             return packed(without_gil(
                 [&, views = views_of(patterns)] { return self.count(views, {whole_words}); }));
           })
      .def("find_all", find_all)
      .def("form", [](const Index& self) { return self.form().description(); })
      .def("named", [](const Index& self,
                       const nb::bytes& name) { return self.documents_named(View(name).bytes()); })
      .def("info",
           [](const Index& self) {
             const Index::Info info = self.info();
             return nb::make_tuple(info.version, info.text_bytes, info.file_bytes, info.documents,
                                   info.shards);
           })
      .def("name", [](const Index& self,
                      std::size_t number) { return bytes_of(self.document(number).name); })
      .def("text", part_of_text)
      .def("verify", &Index::verify, nb::call_guard<ReleasedGil>());
}

}  // namespace core
