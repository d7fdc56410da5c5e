// Texts indexed once in a file, and asked many times. docs/index-format.md describes the file.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <limits>
#include <memory>
#include <occur/export.hpp>
#include <occur/finder.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace occur {
namespace detail {
class IndexDraft;
class IndexFiles;
}  // namespace detail

/// The file is no index, is damaged, needs a later release, or does not go with the others.
/// Failures of the system, such as a missing file or a full disk, are std::system_error.
class OCCUR_EXPORT IndexFileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The form in which an index holds its text. Every query brings its patterns into the same form.
struct IndexForm {
  /// The builder folds the text and keeps the original too. All answers have offsets in the
  /// original.
  Fold fold = Fold::none;

  // The other fields record what the caller has done to the text. `is_nfc` and `is_fasta` cannot be
  // combined with a fold.

  /// The text is in Unicode's normal form NFC.
  bool is_nfc = false;
  /// The text consists of FASTA sequences, in capitals.
  bool is_fasta = false;
  /// Each document is a value of a record.
  bool has_records = false;

  /// Such as "plain", or "records, fold case,accents".
  [[nodiscard]] OCCUR_EXPORT std::string description() const;

  friend constexpr bool operator==(const IndexForm&, const IndexForm&) = default;
};

struct IndexOptions {
  /// The most bytes that sorting may take. Less means more shards, and each query visits them all.
  std::uint64_t memory = std::uint64_t{2} << 30;
  /// 0 for every core that the process may use.
  std::size_t threads = 0;
  IndexForm form = {};
};

struct IndexQuery {
  /// As in Options.
  bool whole_words = false;
  /// Only the first so many occurrences of each pattern are wanted.
  std::uint64_t limit = std::numeric_limits<std::uint64_t>::max();
};

/// Writes an index of documents that arrive in chunks. The file appears whole with finish(), or not
/// at all; it replaces only an index or an empty file.
class OCCUR_EXPORT IndexBuilder {
 public:
  explicit IndexBuilder(const std::filesystem::path& path, IndexOptions options = {});
  IndexBuilder(IndexBuilder&& other) noexcept;
  IndexBuilder& operator=(IndexBuilder&& other) noexcept;
  ~IndexBuilder();

  /// `follows_mark` records that the document's file starts with a UTF-8 byte-order mark, which the
  /// caller leaves out of the text.
  void begin_document(Text name = {}, bool follows_mark = false);
  /// Adds to the current document.
  void append(Text chunk);
  /// Adds to a note: bytes of your own that the index stores, and does not search. There is one
  /// note for each topic, and a topic has up to 18 bytes.
  void append_note(Text chunk, std::string_view topic = {});

  /// Sorts the text and writes the file. `on_sorted` is called with the size of each shard's text
  /// once that shard is sorted, never by two threads at once. If it throws, no file appears.
  void finish(const std::function<void(std::uint64_t bytes)>& on_sorted = {});

 private:
  void step(const std::function<void(detail::IndexDraft&)>& work);
  std::unique_ptr<detail::IndexDraft> draft_;
};

/// Immutable, cheap to copy, and safe to share between threads. It maps its files, which must not
/// be cut while it is open. A query takes, for each shard, the pattern's length times the logarithm
/// of the shard's size. Under a fold or for whole words, it also looks at each occurrence. No
/// occurrence spans two documents.
class OCCUR_EXPORT Index {
 public:
  /// A position in the corpus. The offset counts in the document's text, which has no byte-order
  /// mark.
  struct Place {
    std::size_t document;
    std::uint64_t offset;

    friend constexpr auto operator<=>(const Place&, const Place&) = default;
  };

  /// The views stay valid as long as any copy of the Index lives.
  struct Document {
    std::string_view name;
    std::string_view text;
  };

  struct Line {
    std::uint64_t number;  // from 1
    std::uint64_t start;
  };

  /// For an Index of several files, it has their lowest version and the sums of the other fields.
  struct Info {
    std::uint32_t version;
    std::uint64_t text_bytes;
    std::uint64_t file_bytes;
    std::size_t documents;
    std::size_t shards;
  };

  /// Checks the header and the sizes, and reads nothing else. A directory stands for its files, in
  /// byte order of their names, except those whose names start with a dot.
  [[nodiscard]] static Index open(const std::filesystem::path& path);
  /// Opens several indexes of the same form as one. Their documents are numbered on from each file
  /// to the next. A file that is reached twice counts once. Errors name the file.
  [[nodiscard]] static Index open_all(const std::vector<std::filesystem::path>& paths);

  /// Each text is a document.
  template <detail::TextRange Texts>
  static Index build(const std::filesystem::path& path, Texts&& texts, IndexOptions options = {}) {
    IndexBuilder builder(path, options);
    for (auto&& text : texts) {
      builder.begin_document();
      builder.append(text);
    }
    builder.finish();
    return open(path);
  }
  static Index build(const std::filesystem::path& path, std::initializer_list<Text> texts,
                     IndexOptions options = {}) {
    return build(path, std::span(texts), options);
  }

  // Copied rather than moved, as a Finder is.
  Index(const Index&) = default;
  Index& operator=(const Index&) = default;
  ~Index() = default;

  /// All occurrences, overlapping ones too.
  [[nodiscard]] std::uint64_t count(Text pattern, IndexQuery query = {}) const;
  /// All occurrences, ordered by document and offset.
  [[nodiscard]] std::vector<Place> find_all(Text pattern, IndexQuery query = {}) const;

  /// One answer per pattern. A batch is several times faster than its patterns one by one.
  template <detail::TextRange Patterns>
  [[nodiscard]] std::vector<std::uint64_t> count(Patterns&& patterns, IndexQuery query = {}) const {
    return count_batch(detail::strings_of(patterns), query);
  }
  template <detail::TextRange Patterns>
  [[nodiscard]] std::vector<std::vector<Place>> find_all(Patterns&& patterns,
                                                         IndexQuery query = {}) const {
    return find_batch(detail::strings_of(patterns), query);
  }

  /// Calls `on_range`, in order, with short ranges of starts that hold every occurrence of the
  /// patterns. Running a Searcher with the index's fold over them gives a Finder's modes and the
  /// ends of its matches, in memory that does not grow with the occurrences.
  using OnRange = std::function<void(std::size_t document, Range starts)>;
  template <detail::TextRange Patterns>
  void narrow(Patterns&& patterns, const OnRange& on_range) const {
    narrow_batch(detail::strings_of(patterns), on_range);
  }

  [[nodiscard]] Document document(std::size_t number) const;
  /// The numbers of the documents that have a name, in order.
  [[nodiscard]] std::vector<std::size_t> documents_named(Text name) const;
  /// The byte-order mark that preceded a document's text in its file, or an empty view. Add its
  /// size to an offset in the text to get the offset in the file.
  [[nodiscard]] std::string_view mark_before(std::size_t document) const;
  /// The line that holds a place.
  [[nodiscard]] Line line_at(Place place) const;
  [[nodiscard]] Info info() const;
  [[nodiscard]] IndexForm form() const;

  /// An Index for each of the files.
  [[nodiscard]] std::vector<Index> parts() const;
  // If the Index has several files, path() and note() refer to the first.
  [[nodiscard]] const std::filesystem::path& path() const;
  /// See IndexBuilder::append_note.
  [[nodiscard]] std::string_view note() const { return note({}); }
  [[nodiscard]] std::string_view note(std::string_view topic) const;

  /// Checks every byte of the files.
  void verify() const;

 private:
  friend class SharedPassages;
  explicit Index(std::shared_ptr<const detail::IndexFiles> files) : files_(std::move(files)) {}
  [[nodiscard]] std::vector<std::uint64_t> count_batch(const detail::Strings& patterns,
                                                       IndexQuery query) const;
  [[nodiscard]] std::vector<std::vector<Place>> find_batch(const detail::Strings& patterns,
                                                           IndexQuery query) const;
  void narrow_batch(const detail::Strings& patterns, const OnRange& on_range) const;

  std::shared_ptr<const detail::IndexFiles> files_;
};

}  // namespace occur
