#include "index/file.hpp"

#include <algorithm>
#include <cassert>
#include <occur/find.hpp>

#include "index/anchors.hpp"
#include "index/minima.hpp"
#include "index/version_1.hpp"

namespace occur::detail {

using index::SectionKind;

IndexFile::IndexFile(const std::filesystem::path& path, std::string label)
    : path_(path),
      label_(std::move(label)),
      mapping_(path),
      contents_(index::Contents::of(bytes())) {
  std::ranges::transform(index::kind_names, known_.begin(),
                         [&](std::string_view name) { return section(name); });
  if (!sizes_fit()) index::throw_damaged("the sizes of its sections are wrong");
}

bool IndexFile::sizes_fit() const {
  using namespace index;
  const auto has = [&](SectionKind kind, std::uint64_t size) {
    return section(kind).size() == size;
  };
  const auto may_have = [&](SectionKind kind, std::uint64_t size) {
    return has(kind, 0) || has(kind, size);
  };
  const std::uint64_t documents = document_count();
  const Shards all = shards();
  return documents <= std::min(text().size(), searched().size()) &&
         (documents > 0 || (text().empty() && searched().empty())) &&
         has(SectionKind::lines, size_of_lines(text().size())) &&
         has(SectionKind::suffixes, suffix_size * all.text_size) &&
         has(SectionKind::samples, all.bytes_before(all.count(), size_of_samples)) &&
         may_have(SectionKind::minima, all.bytes_before(all.count(), size_of_minima)) &&
         may_have(SectionKind::name_hashes, number_size * documents) &&
         (!is_folded() || (has(SectionKind::folded_ends, number_size * documents) &&
                           has(SectionKind::anchors, size_of_anchors(all.text_size))));
}

std::string_view IndexFile::section(std::string_view name) const {
  const auto found = std::ranges::find(contents_.sections, name, &index::Section::name);
  return found == contents_.sections.end() ? "" : bytes().substr(found->offset, found->size);
}

index::Shard IndexFile::shard(std::uint64_t number) const {
  const index::Shards all = shards();
  const auto part_of = [&](SectionKind kind, const auto& size_for) {
    const std::uint64_t begin = all.bytes_before(number, size_for);
    return section(kind).empty()
               ? ""
               : section(kind).substr(begin, all.bytes_before(number + 1, size_for) - begin);
  };
  const auto [start, end] = all.range_of(number);
  return {start,
          searched().substr(start, end - start),
          {part_of(SectionKind::suffixes,
                   [](std::uint64_t size) { return index::suffix_size * size; })},
          part_of(SectionKind::samples, index::size_of_samples).data(),
          part_of(SectionKind::minima, index::size_of_minima)};
}

Index::Document IndexFile::document(std::size_t number) const {
  assert(number < document_count());
  const index::Numbers<> ends = numbers(SectionKind::documents);
  const std::uint64_t start = number == 0 ? 0 : ends[2 * number - 2];
  const std::uint64_t name_start = number == 0 ? 0 : ends[2 * number - 1];
  const std::uint64_t end = ends[2 * number];
  const std::uint64_t name_end = ends[2 * number + 1];
  const std::string_view names = section(SectionKind::names);
  if (start >= end || end > text().size() || name_start > name_end || name_end > names.size())
    throw_damaged("its table of documents is wrong");
  return {names.substr(name_start, name_end - name_start), text().substr(start, end - 1 - start)};
}

IndexFile::DocumentRange IndexFile::document_holding(std::uint64_t offset, bool in_folded) const {
  const index::Numbers<> ends =
      numbers(in_folded ? SectionKind::folded_ends : SectionKind::documents);
  const auto end_of = [&](std::size_t number) { return ends[in_folded ? number : 2 * number]; };
  const std::size_t found = index::first_not(
      document_count(), [&](std::size_t number) { return end_of(number) <= offset; });
  if (found == document_count() || end_of(found) > (in_folded ? searched() : text()).size())
    throw_damaged("its table of documents is wrong");
  return {found, {found == 0 ? 0 : end_of(found - 1), end_of(found) - 1}};
}

bool IndexFile::follows_mark(std::size_t document) const {
  index::Numbers<> marked = numbers(SectionKind::marks);
  if (contents_.version == 1) {
    marked.bytes = marks_of_version_1_.get(
        [this] { return index::version_1::marks_of(section(index::name_of_note({}))); });
  }
  const std::size_t found =
      index::first_not(marked.size(), [&](std::size_t place) { return marked[place] < document; });
  return found < marked.size() && marked[found] == document;
}

Index::Line IndexFile::line_at(std::uint64_t offset) const {
  const index::Numbers<> lines = numbers(SectionKind::lines);
  const std::uint64_t newlines = lines[offset / index::line_step * 2];
  const std::uint64_t line_start = lines[offset / index::line_step * 2 + 1];
  const std::uint64_t base = offset - offset % index::line_step;
  const std::string_view rest = text().substr(base, offset - base);
  const std::uint64_t more = count(rest, "\n");
  return {newlines + more + 1, more > 0 ? base + rest.rfind('\n') + 1 : std::min(line_start, base)};
}

}  // namespace occur::detail
