// An open index file. No damage to the file makes it read outside the file.
//
// The file has two texts, and in both a separator follows every document. The stored text is as it
// was given. The searched text is the folded one if there is a fold, and else the stored one.
#pragma once

#include <algorithm>
#include <filesystem>
#include <occur/index.hpp>

#include "fork_safe.hpp"
#include "index/format.hpp"
#include "platform/system.hpp"

namespace occur::index {

/// A part of the searched text, and its suffixes in order. The suffixes end at the shard boundary.
struct Shard {
  std::uint64_t start;
  std::string_view text;
  Numbers<suffix_size> suffixes;
  const char* samples;
  std::string_view minima;

  [[nodiscard]] std::size_t suffix(std::size_t rank) const {
    return std::min<std::size_t>(suffixes[rank], text.size() - 1);
  }
};

}  // namespace occur::index

namespace occur::detail {

class IndexFile {
 public:
  /// `label` is put in front of the messages of all errors after the constructor.
  IndexFile(const std::filesystem::path& path, std::string label);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::string_view bytes() const { return mapping_.bytes; }
  [[nodiscard]] const index::Contents& contents() const { return contents_; }
  [[nodiscard]] bool is_folded() const { return contents_.form.fold != Fold::none; }
  /// A section that the file lacks is empty.
  [[nodiscard]] std::string_view section(std::string_view name) const;
  [[nodiscard]] std::string_view section(index::SectionKind kind) const {
    return known_[static_cast<std::size_t>(kind)];
  }
  [[nodiscard]] index::Numbers<> numbers(index::SectionKind kind) const { return {section(kind)}; }

  // The stored text.

  [[nodiscard]] std::string_view text() const { return section(index::SectionKind::text); }
  [[nodiscard]] std::size_t document_count() const {
    return numbers(index::SectionKind::documents).size() / 2;
  }
  [[nodiscard]] Index::Document document(std::size_t number) const;
  [[nodiscard]] std::uint64_t start_of(const Index::Document& document) const {
    return static_cast<std::uint64_t>(document.text.data() - text().data());
  }
  /// The document that holds an offset, or whose separator is there.
  [[nodiscard]] std::size_t document_at(std::uint64_t offset) const {
    return document_holding(offset, false).number;
  }
  [[nodiscard]] bool follows_mark(std::size_t document) const;
  /// The line at an offset, numbered as if the text were one document.
  [[nodiscard]] Index::Line line_at(std::uint64_t offset) const;

  // The searched text.

  [[nodiscard]] std::string_view searched() const {
    return is_folded() ? section(index::SectionKind::folded) : text();
  }
  struct DocumentRange {
    std::size_t number;
    Range range;  // without the separator
  };
  [[nodiscard]] DocumentRange searched_document_at(std::uint64_t offset) const {
    return document_holding(offset, is_folded());
  }
  [[nodiscard]] index::Shards shards() const { return {searched().size(), contents_.shard_size}; }
  [[nodiscard]] index::Shard shard(std::uint64_t number) const;

  [[noreturn]] void throw_damaged(std::string_view cause) const {
    index::throw_damaged(cause, label_);
  }

 private:
  struct MappedFile {
    explicit MappedFile(const std::filesystem::path& path) : bytes(platform::map(path)) {}
    MappedFile(const MappedFile&) = delete;
    MappedFile& operator=(const MappedFile&) = delete;
    ~MappedFile() { platform::unmap(bytes); }

    std::string_view bytes;
  };

  [[nodiscard]] bool sizes_fit() const;
  [[nodiscard]] DocumentRange document_holding(std::uint64_t offset, bool in_folded) const;

  std::filesystem::path path_;
  std::string label_;
  MappedFile mapping_;
  index::Contents contents_;
  std::array<std::string_view, index::kind_names.size()> known_;
  Lazy<std::string> marks_of_version_1_;
};

}  // namespace occur::detail
