// Shared and repeated passages of columns.
#include <nanobind/stl/shared_ptr.h>

#include "columns/array.hpp"
#include "columns/column.hpp"
#include "results.hpp"

namespace core {
namespace {

/// Holds some texts, and finds their passages in the corpus that is added, or in an index.
class SharedPassages {
 public:
  SharedPassages(const TextColumn& texts, std::size_t min_length, nb::handle fold,
                 const std::optional<occur::Index>& index)
      : kind_(texts.kind()),
        index_(index),
        passages_(prepared(texts, {min_length, fold_of(fold)})) {}

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] std::size_t size() const { return texts_.bytes.size(); }

  /// Adds each row as a document of the corpus. Their numbers count up from `first`.
  void add(const TextColumn& corpus, std::uint64_t first) {
    corpus.each_row([&](std::size_t row, std::string_view text, const auto& in_slices) {
      reader_.start({first + row});
      in_slices(text, [&](std::string_view slice) { reader_.feed(slice); });
      reader_.finish();
    });
  }

  /// Begins a document whose text then comes through feed().
  void start(std::uint64_t number, std::uint64_t offset) { reader_.start({number}, offset); }
  void feed(nb::handle chunk, bool is_last) {
    const View view(chunk, Kind::bytes);
    without_gil([&] { is_last ? reader_.finish(view.bytes()) : reader_.feed(view.bytes()); });
  }

  /// Returns a PassageList, and empties the corpus. Offsets in the corpus count bytes. For them to
  /// count the characters of str rows, pass the one column that was added.
  nb::object take(const TextColumn* corpus) {
    std::vector<occur::Passage> passages = without_gil([&] { return passages_.take_passages(); });
    if (kind_ == Kind::str) count_characters_in_texts(passages);
    if (corpus != nullptr && corpus->kind() == Kind::str) count_characters_in(*corpus, passages);
    if (index_) {
      for (occur::Passage& passage : passages)
        passage.offset += index_->mark_before(passage.source->number).size();
    }
    return table_of(passages);
  }

 private:
  occur::SharedPassages prepared(const TextColumn& texts, occur::SharedOptions options) {
    texts.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
      // Copying stops one byte past the limit, which is enough for the library to refuse the texts.
      texts_.add(text.substr(0, occur::max_shared_text_bytes + 1 - size()));
    });
    return without_gil([&] {
      const occur::Rows rows = texts_.rows();
      return index_ ? occur::SharedPassages(rows, *index_, options)
                    : occur::SharedPassages(rows, options);
    });
  }

  /// No passage lies within another, so in each row the ends rise as the starts do.
  void count_characters_in_texts(std::vector<occur::Passage>& passages) const {
    for (auto next = passages.begin(); next != passages.end();) {
      CharacterCounter starts;
      CharacterCounter ends;
      for (const std::size_t row = next->row; next != passages.end() && next->row == row; ++next) {
        next->start = starts.before(next->start, texts_[row]);
        next->end = ends.before(next->end, texts_[row]);
      }
    }
  }

  static void count_characters_in(const TextColumn& corpus, std::vector<occur::Passage>& passages) {
    std::vector<occur::Passage*> by_source;
    by_source.reserve(passages.size());
    for (occur::Passage& passage : passages) by_source.push_back(&passage);
    std::ranges::sort(by_source, {}, [](const occur::Passage* passage) {
      return std::pair(passage->source->number, passage->offset);
    });
    auto next = by_source.begin();
    corpus.each_row([&](std::size_t row, std::string_view text, const auto& /*in_slices*/) {
      CharacterCounter counter;
      for (; next != by_source.end() && (*next)->source->number == row; ++next)
        (*next)->offset = counter.before((*next)->offset, text);
    });
  }

  Kind kind_;
  std::optional<occur::Index> index_;
  occur::PackedStrings<> texts_;
  occur::SharedPassages passages_;
  occur::SharedPassages::Reader reader_{passages_};
};

/// Removes what a corpus repeats. Pass its columns to add(), call finish(), and then pass the same
/// columns to cut(), which returns each without its repeated ranges.
class RepeatedPassages {
 public:
  RepeatedPassages(std::size_t min_length, bool whole_words, std::uint64_t memory,
                   std::size_t threads)
      : repeated_({min_length, whole_words, memory, threads}) {}

  void add(const TextColumn& column) {
    column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& in_slices) {
      repeated_.begin_document();
      in_slices(text, [&](std::string_view slice) { repeated_.append(slice); });
    });
  }

  void finish() {
    ReleasedGil released;
    repeated_.finish([&](std::uint64_t /*bytes*/) { released.check_signals(); });
    next_ = repeated_.next();
  }

  std::shared_ptr<Array> cut(const TextColumn& column) {
    auto answer = std::make_shared<Array>(Array::type_for(column.kind()));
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

/// Copies a column into a list, which can be pickled for Dask's workers. A missing row becomes an
/// empty text.
nb::list list_of(const TextColumn& column) {
  Array copy(Array::type_for(column.kind()));
  column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
    copy.texts.add(text);
  });
  return copy.to_list();
}

/// Hashes the rows, so that `dedup` can tell whether its second reading gave the same column.
std::size_t digest_of(const TextColumn& column) {
  std::size_t digest = column.size();
  column.each_row([&](std::size_t /*row*/, std::string_view text, const auto& /*in_slices*/) {
    digest = digest * 31 + std::hash<std::string_view>()(text);
  });
  return digest;
}

}  // namespace

void bind_passages(nb::module_& module) {
  module.attr("max_min_length") = occur::max_min_length;
  nb::class_<TextColumn>(module, "TextColumn")
      .def(nb::init<nb::handle, Kind>())
      .def("__len__", &TextColumn::size)
      .def("to_list", list_of)
      .def("digest", digest_of);
  nb::class_<SharedPassages>(module, "SharedPassages")
      .def(nb::init<const TextColumn&, std::size_t, nb::handle,
                    const std::optional<occur::Index>&>(),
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
