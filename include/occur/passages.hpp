// Passages that texts share with a corpus, and passages that a corpus repeats. docs/shared.md and
// docs/dedup.md define them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <occur/export.hpp>
#include <occur/fold.hpp>
#include <occur/rows.hpp>
#include <occur/searcher.hpp>
#include <occur/text.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace occur {

class Index;

namespace detail {
class DocumentSifter;
class RepeatedPassageSearch;
class SharedPassageSearch;
}  // namespace detail

/// The most bytes that the texts of SharedPassages may have together, as given and folded.
inline constexpr std::size_t max_shared_text_bytes = std::size_t{256} << 20;

/// The most that `min_length` may be.
inline constexpr std::size_t max_min_length = std::size_t{1} << 20;

struct SharedOptions {
  /// The least length of a passage, in bytes. With a fold, it counts folded bytes.
  std::size_t min_length = 50;
  Fold fold = Fold::none;
  /// Set this to call take_sources() instead of take_passages().
  bool lists_sources = false;
};

/// A document of the corpus. Documents may come in any order: `number`, and then `part`, tell them
/// apart, and say which is the first.
struct Source {
  std::uint64_t number = 0;
  std::uint64_t part = 0;
  std::string name;
  /// Each occurrence in this document adds this much to a passage's count.
  std::int64_t weight = 1;
};

/// The bytes [start, end) of a text occur `count` times in the corpus, first at `offset` of
/// `source`. They are whole characters, and lie in no longer range that occurs.
struct Passage {
  std::size_t row;
  std::uint64_t start;
  std::uint64_t end;
  std::uint64_t count;
  std::shared_ptr<const Source> source;
  std::uint64_t offset;
};

/// Holds some texts, while a corpus streams past them. Time is linear in both, and memory depends
/// on the texts alone. Several threads may add to it at once.
class OCCUR_EXPORT SharedPassages {
 public:
  /// Takes documents in chunks, one after another. It must not outlive its SharedPassages.
  class OCCUR_EXPORT Reader {
   public:
    explicit Reader(SharedPassages& passages);
    Reader(Reader&& other) noexcept;
    Reader& operator=(Reader&& other) noexcept;
    ~Reader();

    /// Begins a document, whose first chunk lies at `offset`.
    void start(const Source& source, std::uint64_t offset = 0);
    void feed(Text chunk);
    void finish(Text last_chunk = {});

   private:
    std::unique_ptr<detail::DocumentSifter> sifter_;
  };

  /// It copies the texts. Throws std::length_error if they are too long.
  explicit SharedPassages(const Rows& texts, SharedOptions options = {});
  /// The corpus begins with the documents of an index, which are looked up and not read. Each is a
  /// Source with its number and name. The texts are taken in the index's form, so the options need
  /// no fold, and may name no other.
  SharedPassages(const Rows& texts, const Index& corpus, SharedOptions options = {});
  SharedPassages(SharedPassages&& other) noexcept;
  SharedPassages& operator=(SharedPassages&& other) noexcept;
  ~SharedPassages();

  /// Adds a whole document.
  void add(const Source& source, Text document);

  /// Finds a place where two threads can split a document: a few bytes of `chunk` that no passage
  /// holds whole. One Reader may finish the document at the end of this range, while another starts
  /// at its beginning.
  [[nodiscard]] std::optional<Range> seam_in(Text chunk) const;

  // Call one of the next two functions once every Reader has finished. The corpus is then empty
  // again.

  /// The passages, ordered by row and start. They may overlap.
  [[nodiscard]] std::vector<Passage> take_passages();
  /// The documents that have `min_length` bytes of whole characters in common with a text, in
  /// order.
  [[nodiscard]] std::vector<std::shared_ptr<const Source>> take_sources();

 private:
  std::unique_ptr<detail::SharedPassageSearch> search_;
};

struct RepeatedOptions {
  /// The length of the windows that are compared, in bytes.
  std::size_t min_length = 200;
  /// A range always shrinks until it splits no character. With this, it splits no word either.
  bool whole_words = false;
  /// The memory to use, in bytes and approximately. What does not fit goes to a scratch file.
  std::uint64_t memory = std::uint64_t{2} << 30;
  /// 0 for every core that the process may use.
  std::size_t threads = 0;
  /// The directory for the scratch file, which has no name. The default is the system's temporary
  /// directory.
  std::filesystem::path scratch;
};

/// Each of the bytes [start, end) of a document lies in a window of `min_length` bytes that equals
/// one which starts earlier in the corpus.
struct RepeatedRange {
  /// Documents count from 0.
  std::uint64_t document;
  /// Valid until the next range is taken.
  std::string_view name;
  std::uint64_t start;
  std::uint64_t end;
};

/// Finds all copies but the first of what a corpus repeats. The answer is the same for any memory
/// and threads. Failures of the scratch file are std::system_error, and leave the object unusable.
/// Calls in the wrong order, or after a failure, throw std::logic_error.
class OCCUR_EXPORT RepeatedPassages {
 public:
  explicit RepeatedPassages(const RepeatedOptions& options = {});
  RepeatedPassages(RepeatedPassages&& other) noexcept;
  RepeatedPassages& operator=(RepeatedPassages&& other) noexcept;
  ~RepeatedPassages();

  void begin_document(Text name = {});
  /// Adds to the current document.
  void append(Text chunk);

  /// Ends the corpus, and finds the repeats. `on_progress` is called on this thread, with amounts
  /// that add up to the corpus's size. It may throw.
  void finish(const std::function<void(std::uint64_t bytes)>& on_progress = {});

  /// After finish(), gives the ranges by document and start.
  [[nodiscard]] std::optional<RepeatedRange> next();

 private:
  std::unique_ptr<detail::RepeatedPassageSearch> search_;
};

}  // namespace occur
