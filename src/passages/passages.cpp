// The public classes. They check their options, and leave the work to shared/ and repeated/.
#include <occur/passages.hpp>

#include "index/form.hpp"
#include "passages/common.hpp"
#include "passages/repeated/search.hpp"
#include "passages/shared/sifter.hpp"

namespace occur {

SharedPassages::Reader::Reader(SharedPassages& passages)
    : sifter_(std::make_unique<detail::DocumentSifter>(*passages.search_)) {}
SharedPassages::Reader::Reader(Reader&& other) noexcept = default;
SharedPassages::Reader& SharedPassages::Reader::operator=(Reader&& other) noexcept = default;
SharedPassages::Reader::~Reader() = default;

void SharedPassages::Reader::start(const Source& source, std::uint64_t offset) {
  sifter_->start(source, offset);
}
void SharedPassages::Reader::feed(Text chunk) { sifter_->feed(chunk.view(), Ending::more); }
void SharedPassages::Reader::finish(Text last_chunk) {
  sifter_->feed(last_chunk.view(), Ending::last);
}

SharedPassages::SharedPassages(const Rows& texts, SharedOptions options) {
  passages::check_min_length(options.min_length);
  search_ = std::make_unique<detail::SharedPassageSearch>(texts, options);
}
SharedPassages::SharedPassages(const Rows& texts, const Index& corpus, SharedOptions options) {
  passages::check_min_length(options.min_length);
  const IndexForm form = corpus.form();
  if (options.fold != Fold::none && options.fold != form.fold) {
    throw std::invalid_argument("the index has the form '" + form.description() +
                                "', so it cannot serve this fold");
  }
  options.fold = form.fold;
  search_ = std::make_unique<detail::SharedPassageSearch>(
      texts, options, detail::SharedPassageSearch::usual_batch, form);
  if (search_->look_up_in(*corpus.files_)) return;
  // Looking the texts up proved slower than a scan, so the index's documents are read after all.
  constexpr std::size_t chunk_size = std::size_t{1} << 20;
  Reader reader(*this);
  for (std::size_t number = 0; number < corpus.files_->document_count(); ++number) {
    const auto [name, text] = corpus.document(number);
    reader.start({.number = number, .name = std::string(name)});
    for (std::size_t at = 0; at < text.size(); at += chunk_size) {
      const std::string_view chunk = text.substr(at, chunk_size);
      form.is_fasta ? reader.feed(index::in_capitals(chunk)) : reader.feed(chunk);
    }
    reader.finish();
  }
}
SharedPassages::SharedPassages(SharedPassages&& other) noexcept = default;
SharedPassages& SharedPassages::operator=(SharedPassages&& other) noexcept = default;
SharedPassages::~SharedPassages() = default;

void SharedPassages::add(const Source& source, Text document) {
  Reader reader(*this);
  reader.start(source);
  reader.finish(document);
}
std::optional<Range> SharedPassages::seam_in(Text chunk) const {
  return search_->seam_in(chunk.view());
}
std::vector<Passage> SharedPassages::take_passages() { return search_->take_passages(); }
std::vector<std::shared_ptr<const Source>> SharedPassages::take_sources() {
  return search_->take_sources();
}

RepeatedPassages::RepeatedPassages(const RepeatedOptions& options) {
  passages::check_min_length(options.min_length);
  search_ = std::make_unique<detail::RepeatedPassageSearch>(options);
}
RepeatedPassages::RepeatedPassages(RepeatedPassages&& other) noexcept = default;
RepeatedPassages& RepeatedPassages::operator=(RepeatedPassages&& other) noexcept = default;
RepeatedPassages::~RepeatedPassages() = default;

void RepeatedPassages::begin_document(Text name) { search_->begin_document(name.view()); }
void RepeatedPassages::append(Text chunk) { search_->append(chunk.view()); }
void RepeatedPassages::finish(const std::function<void(std::uint64_t)>& on_progress) {
  search_->finish(on_progress);
}
std::optional<RepeatedRange> RepeatedPassages::next() { return search_->next(); }

}  // namespace occur
