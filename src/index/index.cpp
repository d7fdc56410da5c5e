// Opening an Index, and what it tells of its documents. queries.cpp has the searches.
#include <algorithm>
#include <occur/index.hpp>

#include "common/utf8.hpp"
#include "index/crc32.hpp"
#include "index/files.hpp"
#include "index/name_hashes.hpp"

namespace occur {

using detail::IndexFile;
using detail::IndexFiles;

Index Index::open(const std::filesystem::path& path) {
  if (std::error_code unknown; std::filesystem::is_directory(path, unknown))
    return open_all({path});
  return Index(std::make_shared<const IndexFiles>(std::make_shared<const IndexFile>(path, "")));
}

Index Index::open_all(const std::vector<std::filesystem::path>& paths) {
  return Index(std::make_shared<const IndexFiles>(paths));
}

Index::Document Index::document(std::size_t number) const {
  const auto& [file, first] = files_->part_of(number);
  return file->document(number - first);
}

std::vector<std::size_t> Index::documents_named(Text name) const {
  std::vector<std::size_t> numbers;
  for (const IndexFiles::Part& part : files_->parts()) {
    const auto test = [&](std::size_t number) {
      if (part.file->document(number).name == name.view())
        numbers.push_back(part.first_document + number);
    };
    const index::Numbers<> hashes = part.file->numbers(index::SectionKind::name_hashes);
    index::each_namesake(hashes, name.view(), test);
    for (std::size_t number = hashes.size(); number < part.file->document_count(); ++number)
      test(number);
  }
  return numbers;
}

std::string_view Index::mark_before(std::size_t document) const {
  const auto& [file, first] = files_->part_of(document);
  return file->follows_mark(document - first) ? utf8::byte_order_mark : "";
}

Index::Line Index::line_at(Place place) const {
  const auto& [file, first] = files_->part_of(place.document);
  const Document holder = file->document(place.document - first);
  if (place.offset > holder.text.size())
    throw std::invalid_argument("the place lies past its document's end");
  const std::uint64_t start = file->start_of(holder);
  const Line line = file->line_at(start + place.offset);
  return {line.number - file->line_at(start).number + 1, std::max(line.start, start) - start};
}

Index::Info Index::info() const {
  Info info{index::latest_version, 0, 0, files_->document_count(), 0};
  for (const auto& [file, first] : files_->parts()) {
    info.version = std::min(info.version, file->contents().version);
    info.text_bytes += file->text().size() - file->document_count();
    info.file_bytes += file->bytes().size();
    info.shards += static_cast<std::size_t>(file->shards().count());
  }
  return info;
}

IndexForm Index::form() const { return files_->form(); }

std::vector<Index> Index::parts() const {
  std::vector<Index> parts;
  for (const auto& [file, first] : files_->parts())
    parts.push_back(Index(std::make_shared<const IndexFiles>(file)));
  return parts;
}

const std::filesystem::path& Index::path() const { return files_->parts().front().file->path(); }

std::string_view Index::note(std::string_view topic) const {
  return files_->parts().front().file->section(index::name_of_note(topic));
}

void Index::verify() const {
  for (const auto& [file, first] : files_->parts()) {
    if (index::crc32(file->bytes().substr(index::header_size)) != file->contents().body_checksum)
      file->throw_damaged("its checksum is wrong");
  }
}

}  // namespace occur
