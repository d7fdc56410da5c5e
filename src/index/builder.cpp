// Writes an index file. The text goes straight into it, and each other section into a
// SectionWriter, until the sizes are known.
#include <fstream>
#include <map>
#include <occur/find.hpp>
#include <occur/index.hpp>

#include "index/anchors.hpp"
#include "index/crc32.hpp"
#include "index/minima.hpp"
#include "index/name_hashes.hpp"
#include "index/shards.hpp"

namespace occur {
namespace {

using detail::IndexDraft;

std::filesystem::path replaceable(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return path;
  if (std::filesystem::is_regular_file(path)) {
    std::string head(index::magic.size(), '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    if (head == index::magic || std::filesystem::is_empty(path)) return path;
  }
  throw IndexFileError("this is not an index file, so it is not overwritten");
}

IndexOptions checked(IndexOptions options) {
  const IndexForm& form = options.form;
  if (!includes(Fold::all, form.fold) ||
      (form.fold != Fold::none && (form.is_nfc || form.is_fasta)))
    throw std::invalid_argument("the fold is unknown, or does not go with NFC or FASTA");
  return options;
}

}  // namespace

class detail::IndexDraft {
 public:
  IndexDraft(const std::filesystem::path& path, IndexOptions options)
      : path_(replaceable(path)),
        options_(checked(options)),
        main_(path_, std::filesystem::exists(path) ? 0600 : 0666) {
    main_.flushed().keep_metadata();  // also done here, so that a refusal comes before the work
    main_.append(std::string(index::header_size, '\0'));
    lines_.append_numbers({0, 0});
    if (const Fold fold = options.form.fold; fold != Fold::none)
      folder_.emplace(fold, writer(SectionKind::folded), writer(SectionKind::folded_ends),
                      writer(SectionKind::anchors));
  }

  void begin_document(std::string_view name, bool follows_mark) {
    end_document();
    if (follows_mark) writer(SectionKind::marks).append_numbers({document_count_});
    names_.append(name);
    name_hashes_.add(name);
    ++document_count_;
  }

  void append(std::string_view text) {
    if (document_count_ == 0) begin_document({}, false);
    if (folder_) folder_->append(text);
    store(text);
  }

  void append_note(std::string_view chunk, std::string_view topic) {
    notes_.try_emplace(index::name_of_note(topic), path_).first->second.append(chunk);
  }

  void finish(const std::function<void(std::uint64_t)>& on_sorted) {
    end_document();
    name_hashes_.end_run();
    AtomicFile& file = main_.flushed();
    contents_.form = options_.form;
    contents_.sections.push_back(Section::of(SectionKind::text, index::header_size, text_size_));
    Section searched = contents_.sections.back();
    for (auto& [kind, section] : writers_) {
      section.move_to(file, add_section(kind, section.size()));
      if (kind == SectionKind::folded) searched = contents_.sections.back();
    }
    for (auto& [name, note] : notes_) {
      contents_.sections.push_back({name, false, next_offset(), note.size()});
      note.move_to(file, contents_.sections.back().offset);
    }
    sort(file, searched, on_sorted);
    seal(file);
    file.keep_metadata();
    file.commit([&] { replaceable(path_); });
  }

 private:
  using SectionKind = index::SectionKind;
  using Section = index::Section;

  index::SectionWriter& writer(SectionKind kind) {
    return writers_.try_emplace(kind, path_).first->second;
  }

  void store(std::string_view text) {
    main_.append(text);
    while (!text.empty()) {
      const std::string_view part =
          text.substr(0, index::line_step - text_size_ % index::line_step);
      if (const std::uint64_t newlines = count(part, "\n"); newlines > 0) {
        newlines_ += newlines;
        line_start_ = text_size_ + part.rfind('\n') + 1;
      }
      text_size_ += part.size();
      if (text_size_ % index::line_step == 0) lines_.append_numbers({newlines_, line_start_});
      text.remove_prefix(part.size());
    }
  }

  void end_document() {
    if (document_count_ == 0) return;
    if (folder_) folder_->end_document(text_size_);
    store({&index::separator, 1});
    documents_.append_numbers({text_size_, names_.size()});
  }

  [[nodiscard]] std::uint64_t next_offset() const {
    return index::aligned(contents_.sections.back().end());
  }

  /// Adds a section after the last one, and returns the new section's offset.
  std::uint64_t add_section(SectionKind kind, std::uint64_t size) {
    return contents_.sections.emplace_back(Section::of(kind, next_offset(), size)).offset;
  }

  void sort(const AtomicFile& file, const Section& searched,
            const std::function<void(std::uint64_t)>& on_sorted) {
    const index::Sharding sharding(searched.size, options_);
    const index::Shards shards{searched.size, contents_.shard_size = sharding.shard_size};
    const index::ShardSections sections{
        shards, searched.offset,
        add_section(SectionKind::suffixes, index::suffix_size * searched.size),
        add_section(SectionKind::samples,
                    shards.bytes_before(shards.count(), index::size_of_samples)),
        add_section(SectionKind::minima,
                    shards.bytes_before(shards.count(), index::size_of_minima))};
    // Progress is reported in bytes of the caller's text, so the sizes of folded shards are scaled.
    const double scale = static_cast<double>(text_size_) /
                         static_cast<double>(std::max<std::uint64_t>(searched.size, 1));
    index::sort_shards(file, sections, sharding.threads, [&](std::uint64_t size) {
      if (on_sorted) on_sorted(static_cast<std::uint64_t>(scale * static_cast<double>(size)));
    });
  }

  /// Writes the table of sections, and then the header with its checksums.
  void seal(const AtomicFile& file) {
    const std::string table = contents_.table();
    file.write_at(next_offset(), table);
    index::each_chunk(file, {index::header_size, next_offset() + table.size()},
                      [&](std::string_view chunk) {
                        contents_.body_checksum = index::crc32(chunk, contents_.body_checksum);
                      });
    file.write_at(0, contents_.header(next_offset()));
  }

  std::filesystem::path path_;
  IndexOptions options_;
  index::Contents contents_;
  std::uint64_t text_size_ = 0;
  std::uint64_t document_count_ = 0;
  std::uint64_t newlines_ = 0;
  std::uint64_t line_start_ = 0;

  index::SectionWriter main_;
  std::map<SectionKind, index::SectionWriter> writers_;
  std::map<std::string, index::SectionWriter> notes_;
  index::SectionWriter& documents_ = writer(SectionKind::documents);
  index::SectionWriter& names_ = writer(SectionKind::names);
  index::SectionWriter& lines_ = writer(SectionKind::lines);
  index::NameHashWriter name_hashes_{writer(SectionKind::name_hashes)};
  std::optional<index::FoldedWriter> folder_;
};

IndexBuilder::IndexBuilder(const std::filesystem::path& path, IndexOptions options)
    : draft_(std::make_unique<IndexDraft>(path, options)) {}
IndexBuilder::IndexBuilder(IndexBuilder&& other) noexcept = default;
IndexBuilder& IndexBuilder::operator=(IndexBuilder&& other) noexcept = default;
IndexBuilder::~IndexBuilder() = default;

/// Takes the draft out of `draft_` during the work. An exception thus destroys it, and a builder
/// that has failed writes no file.
void IndexBuilder::step(const std::function<void(IndexDraft&)>& work) {
  if (!draft_) throw std::invalid_argument("the builder has finished, or failed");
  std::unique_ptr<IndexDraft> draft = std::move(draft_);
  work(*draft);
  draft_ = std::move(draft);
}

void IndexBuilder::begin_document(Text name, bool follows_mark) {
  step([&](IndexDraft& draft) { draft.begin_document(name.view(), follows_mark); });
}
void IndexBuilder::append(Text chunk) {
  step([&](IndexDraft& draft) { draft.append(chunk.view()); });
}

void IndexBuilder::append_note(Text chunk, std::string_view topic) {
  step([&](IndexDraft& draft) { draft.append_note(chunk.view(), topic); });
}

void IndexBuilder::finish(const std::function<void(std::uint64_t)>& on_sorted) {
  step([&](IndexDraft& draft) { draft.finish(on_sorted); });
  draft_.reset();
}

}  // namespace occur
