#include "index/format.hpp"

#include <occur/suffixes.hpp>

#include "index/crc32.hpp"
#include "index/version_1.hpp"
#include "unicode/characters.hpp"

namespace occur::index {
namespace {

constexpr std::size_t checked_size = header_size - 4;
constexpr std::size_t longest_section_name = 23;
constexpr std::size_t entry_size = longest_section_name + 1 + pair_size;

/// The bits of a form. The lowest four are its fold.
constexpr std::uint64_t nfc_bit = 16;
constexpr std::uint64_t fasta_bit = 32;
constexpr std::uint64_t records_bit = 64;

std::uint64_t bits_of(const IndexForm& form) {
  return static_cast<std::uint64_t>(form.fold) | (form.is_nfc ? nfc_bit : 0) |
         (form.is_fasta ? fasta_bit : 0) | (form.has_records ? records_bit : 0);
}

[[noreturn]] void throw_lacking(const std::string& feature) {
  throw IndexFileError("the index needs a later release of occur, for " + feature);
}

IndexForm form_of(std::uint64_t bits) {
  const IndexForm form{static_cast<Fold>(bits % nfc_bit), (bits & nfc_bit) != 0,
                       (bits & fasta_bit) != 0, (bits & records_bit) != 0};
  if (bits_of(form) != bits) throw_lacking("the form of its text");
  return form;
}

Section section_of(std::string_view entry) {
  const std::string_view name = entry.substr(0, longest_section_name);
  const Numbers<> place{entry.substr(longest_section_name + 1, pair_size)};
  Section section{std::string(name.substr(0, name.find('\0'))), entry[longest_section_name] != 0,
                  place[0], place[1]};
  if (section.is_required && std::ranges::count(kind_names, section.name) == 0)
    throw_lacking("its section '" + section.name + "'");
  return section;
}

Contents contents_of_version_2(std::string_view file) {
  const Numbers<> longs{file};
  const Numbers<4> shorts{file};
  const std::uint64_t table_offset = longs[2];
  const std::uint64_t table_size = longs[3];
  if (table_offset > file.size() || table_size > file.size() - table_offset)
    throw_damaged("it is cut short");
  if (table_offset + table_size < file.size()) throw_damaged("it has bytes past its end");
  std::string_view table = file.substr(static_cast<std::size_t>(table_offset));
  if (table_size % entry_size != 0 || crc32(table) != shorts[14])
    throw_damaged("its table of sections is wrong");

  Contents contents{.shard_size = longs[4], .form = form_of(longs[5])};
  for (; !table.empty(); table.remove_prefix(entry_size)) {
    const Section& section = contents.sections.emplace_back(section_of(table));
    if (section.offset > table_offset || section.size > table_offset - section.offset)
      throw_damaged("its table of sections is wrong");
  }
  return contents;
}

}  // namespace

void throw_damaged(std::string_view cause, const std::string& label) {
  throw IndexFileError(label + "the index is damaged: " + std::string(cause));
}

std::string name_of_note(std::string_view topic) {
  std::string name = topic.empty() ? "note" : "note " + std::string(topic);
  if (name.size() > longest_section_name || name.find('\0') != std::string::npos)
    throw std::invalid_argument("a note's topic may have 18 bytes, and no NUL");
  return name;
}

Contents Contents::of(std::string_view file) {
  if (!file.starts_with(magic)) throw IndexFileError("this is not an index file");
  if (file.size() < header_size) throw_damaged("it is cut short");
  const Numbers<4> shorts{file};
  const auto version = static_cast<std::uint32_t>(shorts[2]);
  if (version > latest_version) {
    throw IndexFileError("the index has format version " + std::to_string(version) +
                         ", and this release reads up to version " +
                         std::to_string(latest_version));
  }
  const std::uint64_t shard_size = Numbers<>{file}[version == 1 ? 3 : 4];
  if (version == 0 || crc32(file.substr(0, checked_size)) != shorts[15] || shard_size == 0 ||
      shard_size > max_sorted_bytes)
    throw_damaged("its header is wrong");
  Contents contents = version == 1 ? version_1::contents_of(file) : contents_of_version_2(file);
  contents.version = version;
  contents.body_checksum = static_cast<std::uint32_t>(shorts[3]);
  return contents;
}

std::string Contents::header(std::uint64_t table_offset) const {
  const std::string entries = table();
  std::string out(magic);
  append_number(out, version, 4);
  append_number(out, body_checksum, 4);
  for (const std::uint64_t number : {table_offset, std::uint64_t{entries.size()}, shard_size,
                                     bits_of(form), std::uint64_t{unicode::version}})
    append_number(out, number);
  append_number(out, crc32(entries), 4);
  append_number(out, crc32(out), 4);
  return out;
}

std::string Contents::table() const {
  std::string out;
  for (const auto& [name, is_required, offset, size] : sections) {
    out.append(name).append(longest_section_name - name.size(), '\0');
    append_number(out, is_required ? 1 : 0, 1);
    append_number(out, offset);
    append_number(out, size);
  }
  return out;
}

}  // namespace occur::index
