// Shared and repeated passages of columns.
#include <nanobind/stl/shared_ptr.h>

#include "columns/array.hpp"
#include "columns/column.hpp"
#include "finder.hpp"

namespace core {
namespace {

/// Turns rising offsets of a str's bytes into those of its characters.
class CharacterCounter {
 public:
  std::uint64_t before(std::uint64_t offset, std::size_t row, std::string_view text) {
    if (std::exchange(row_, row) != row) bytes_ = characters_ = 0;
    const auto end = static_cast<std::size_t>(offset);
    characters_ += occur::utf8::characters_in(text.substr(bytes_, end - bytes_));
    bytes_ = end;
    return characters_;
  }

 private:
  std::size_t row_ = 0;
  std::size_t bytes_ = 0;
  std::uint64_t characters_ = 0;
};

class SharedPassages {
 public:
  SharedPassages(const Column& texts, std::size_t min_length, nb::handle fold,
                 const std::optional<occur::Index>& index)
      : kind_(texts.kind()),
        index_(index),
        passages_(prepared(texts, {min_length, fold_of(fold)})) {}

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] std::size_t size() const { return texts_.bytes.size(); }

  /// The rows get the numbers from `first` on.
  void add(const Column& corpus, std::uint64_t first) {
    corpus.each_row([&](std::size_t row, std::string_view text, const auto& in_slices) {
      reader_.start({first + row});
      in_slices(text, [&](std::string_view slice) { reader_.feed(slice); });
      reader_.finish();
    });
  }

  /// For one document that comes in chunks.
  void start(std::uint64_t number, std::uint64_t offset) { reader_.start({number}, offset); }
  void feed(nb::handle chunk, bool is_last) {
    const View view(chunk, Kind::bytes);
    without_gil([&] { is_last ? reader_.finish(view.bytes()) : reader_.feed(view.bytes()); });
  }

  /// Returns the columns of a PassageList. If the corpus was one column of str, and is given again,
  /// the offsets in it count characters.
  std::vector<nb::bytes> take(const Column* corpus) {
    std::vector<occur::Passage> passages = without_gil([&] { return passages_.take_passages(); });
    if (corpus != nullptr && corpus->kind() == Kind::str) count_characters(passages, *corpus);
    const occur::Rows rows = texts_.rows();
    std::array<std::vector<std::uint64_t>, 6> columns;
    CharacterCounter starts;
    CharacterCounter ends;
    for (auto& [row, start, end, count, source, offset] : passages) {
      if (kind_ == Kind::str) {
        start = starts.before(start, row, rows[row]);
        end = ends.before(end, row, rows[row]);
      }
      if (index_) offset += index_->mark_before(source->number).size();
      auto* column = columns.data();
      for (const std::uint64_t number :
           {std::uint64_t{row}, start, end, count, source->number, offset})
        (column++)->push_back(number);
    }
    std::vector<nb::bytes> all;
    std::ranges::transform(columns, std::back_inserter(all), packed<std::uint64_t>);
    return all;
  }

 private:
  occur::SharedPassages prepared(const Column& texts, occur::SharedOptions options) {
    texts.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
      // A byte past the limit is enough for the library to refuse it.
      texts_.add(text.substr(0, occur::max_shared_text_bytes + 1 - size()));
    });
    return without_gil([&] {
      const occur::Rows rows = texts_.rows();
      return index_ ? occur::SharedPassages(rows, *index_, options)
                    : occur::SharedPassages(rows, options);
    });
  }

  static void count_characters(std::vector<occur::Passage>& passages, const Column& corpus) {
    std::vector<occur::Passage*> by_source;
    by_source.reserve(passages.size());
    for (occur::Passage& passage : passages) by_source.push_back(&passage);
    std::ranges::sort(by_source, {}, [](const occur::Passage* passage) {
      return std::pair(passage->source->number, passage->offset);
    });
    CharacterCounter counter;
    auto next = by_source.begin();
    corpus.each_row([&](std::size_t row, std::string_view text, const auto& /*in_slices*/) {
      for (; next != by_source.end() && (*next)->source->number == row; ++next)
        (*next)->offset = counter.before((*next)->offset, row, text);
    });
  }

  Kind kind_;
  std::optional<occur::Index> index_;
  occur::PackedStrings<> texts_;
  occur::SharedPassages passages_;
  occur::SharedPassages::Reader reader_{passages_};
};

/// Takes columns with add(), and after finish() the same columns with cut().
class RepeatedPassages {
 public:
  RepeatedPassages(std::size_t min_length, bool whole_words, std::uint64_t memory,
                   std::size_t threads)
      : repeated_({min_length, whole_words, memory, threads}) {}

  void add(const Column& column) {
    column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& in_slices) {
      repeated_.begin_document();
      in_slices(text, [&](std::string_view slice) { repeated_.append(slice); });
    });
  }

  void finish() {
    Released released;
    repeated_.finish([&](std::uint64_t /*bytes*/) { released.check_signals(); });
    next_ = repeated_.next();
  }

  std::shared_ptr<Array> cut(const Column& column) {
    auto answer = std::make_shared<Array>(column.kind() == Kind::bytes ? Array::Type::bytes
                                                                       : Array::Type::str);
    occur::PackedStrings<>& kept = answer->texts;
    column.each_row(
        [&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
          std::size_t done = 0;
          for (; next_ && next_->document == document_; next_ = repeated_.next()) {
            kept.bytes += text.substr(done, static_cast<std::size_t>(next_->start) - done);
            done = static_cast<std::size_t>(next_->end);
          }
          kept.add(text.substr(done));
          ++document_;
        },
        [&](std::size_t row) { answer->set_missing(row); });
    return answer;
  }

 private:
  occur::RepeatedPassages repeated_;
  std::optional<occur::RepeatedRange> next_;
  std::uint64_t document_ = 0;
};

/// For a column that must travel to other processes. A missing row becomes an empty one.
nb::list list_of(const Column& column) {
  Array copy(column.kind() == Kind::bytes ? Array::Type::bytes : Array::Type::str);
  column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
    copy.texts.offsets.push_back(std::ssize(copy.texts.bytes += text));
  });
  return copy.to_list();
}

/// Tells whether a column that is read again has the same rows.
std::size_t digest_of(const Column& column) {
  std::size_t digest = column.size();
  column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
    digest = digest * 31 + std::hash<std::string_view>()(text);
  });
  return digest;
}

}  // namespace

void bind_passages(nb::module_& module) {
  module.attr("max_min_length") = occur::max_min_length;
  nb::class_<Column>(module, "Column")
      .def(nb::init<nb::handle, Kind>())
      .def("__len__", &Column::size)
      .def("to_list", list_of)
      .def("digest", digest_of);
  nb::class_<SharedPassages>(module, "SharedPassages")
      .def(nb::init<const Column&, std::size_t, nb::handle, const std::optional<occur::Index>&>(),
           nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none())
      .def("kind", &SharedPassages::kind)
      .def("size", &SharedPassages::size)
      .def("add", &SharedPassages::add)
      .def("start", &SharedPassages::start)
      .def("feed", &SharedPassages::feed)
      .def("take", &SharedPassages::take, nb::arg().none());
  nb::class_<RepeatedPassages>(module, "RepeatedPassages")
      .def(nb::init<std::size_t, bool, std::uint64_t, std::size_t>())
      .def("add", &RepeatedPassages::add)
      .def("finish", &RepeatedPassages::finish)
      .def("cut", &RepeatedPassages::cut);
}

}  // namespace core
