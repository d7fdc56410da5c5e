// Several index files as one index.
#pragma once

#include <memory>
#include <vector>

#include "index/file.hpp"

namespace occur::detail {

class IndexFiles {
 public:
  struct Part {
    std::shared_ptr<const IndexFile> file;
    /// How many documents the files before it have.
    std::size_t first_document;
  };

  /// A directory stands for its files, and a file that is reached again is left out. Errors name
  /// their file.
  explicit IndexFiles(const std::vector<std::filesystem::path>& paths);
  explicit IndexFiles(std::shared_ptr<const IndexFile> file) : parts_{{std::move(file), 0}} {}

  /// There is always at least one part.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const IndexForm& form() const { return parts_.front().file->contents().form; }
  [[nodiscard]] std::size_t document_count() const {
    return parts_.back().first_document + parts_.back().file->document_count();
  }

  /// Throws std::invalid_argument if there is no such document.
  [[nodiscard]] const Part& part_of(std::size_t document) const;

  /// Calls `on_shard(part, number)`, in the order of the text.
  void each_shard(const auto& on_shard) const {
    for (const Part& part : parts_) {
      for (std::uint64_t shard = 0; shard < part.file->shards().count(); ++shard)
        on_shard(part, shard);
    }
  }

 private:
  void add(const std::filesystem::path& path);

  std::vector<Part> parts_;
};

}  // namespace occur::detail
