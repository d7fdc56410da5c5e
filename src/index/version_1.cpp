#include "index/version_1.hpp"

#include <charconv>

namespace occur::index::version_1 {
namespace {

/// Removes the next `count` fields from the note, and returns them. Missing fields are empty.
template <std::size_t count>
std::array<std::string_view, count> take_fields(std::string_view& note) {
  std::array<std::string_view, count> fields;
  for (std::string_view& field : fields) {
    field = note.substr(0, note.find('\0'));
    note.remove_prefix(std::min(note.size(), field.size() + 1));
  }
  return fields;
}

constexpr std::string_view tool_signature = "occur inputs";

IndexForm form_in(std::string_view note) {
  const auto [signature, names_paths, is_raw, is_fasta] = take_fields<4>(note);
  if (signature != tool_signature) return {};
  return {.is_nfc = take_fields<3>(note).back() == "normalize=", .is_fasta = is_fasta == "1"};
}

bool first_letter_is_small(std::string_view text) {
  for (const char byte : text) {
    if (simd::is_lower(simd::lower_byte(byte))) return simd::is_lower(byte);
  }
  return false;
}

}  // namespace

Contents contents_of(std::string_view file) {
  const Numbers<> header{file};
  const Shards shards{.text_size = header[2], .shard_size = header[3]};
  const std::uint64_t documents = header[4];
  const std::uint64_t names_size = header[5];
  const std::uint64_t note_size = header[6];
  // This keeps the sums below from overflowing.
  if (std::max({shards.text_size, documents, names_size, note_size}) > file.size())
    throw_damaged("it is cut short");

  Contents contents{.shard_size = shards.shard_size};
  std::uint64_t end = header_size;
  const auto add = [&](SectionKind kind, std::uint64_t offset, std::uint64_t size) {
    end = contents.sections.emplace_back(Section::of(kind, offset, size)).end();
  };
  add(SectionKind::text, end, shards.text_size);
  add(SectionKind::suffixes, aligned(end), suffix_size * shards.text_size);
  add(SectionKind::samples, aligned(end), shards.bytes_before(shards.count(), size_of_samples));
  add(SectionKind::lines, end, size_of_lines(shards.text_size));
  add(SectionKind::documents, end, pair_size * documents);
  add(SectionKind::names, end, names_size);
  contents.sections.push_back({name_of_note({}), false, end, note_size});
  if (end + note_size != file.size())
    throw_damaged(end + note_size > file.size() ? "it is cut short" : "it has bytes past its end");
  contents.form = form_in(file.substr(static_cast<std::size_t>(end)));
  contents.has_small_letters =
      contents.form.is_fasta && first_letter_is_small(file.substr(header_size, shards.text_size));
  return contents;
}

std::string marks_of(std::string_view note) {
  std::string marks;
  if (take_fields<4>(note).front() != tool_signature) return marks;
  for (std::uint64_t first = 0; !note.empty();) {
    const auto [name, path, stamp, first_offset, documents, is_as_stored] = take_fields<6>(note);
    if (first_offset != "0") append_number(marks, first);
    std::uint64_t count = 0;
    std::from_chars(documents.data(), documents.data() + documents.size(), count);
    first += count;
  }
  return marks;
}

}  // namespace occur::index::version_1
