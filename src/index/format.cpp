#include "index/format.hpp"

#include <occur/index.hpp>
#include <occur/suffixes.hpp>

#include "index/crc32.hpp"
#include "simd/word.hpp"

namespace occur::index {
namespace {

constexpr std::size_t checked_size = header_size - 4;

std::uint64_t aligned(std::uint64_t offset) { return (offset + 63) / 64 * 64; }

}  // namespace

void append_number(std::string& out, std::uint64_t number, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) out += static_cast<char>(number >> 8 * i);
}

void throw_damaged(std::string_view cause) {
  throw IndexFileError("the index is damaged: " + std::string(cause));
}

std::string Header::bytes() const {
  std::string out(magic);
  append_number(out, version, 4);
  append_number(out, body_checksum, 4);
  for (const std::uint64_t number : {text_size, shard_size, document_count, names_size, note_size})
    append_number(out, number);
  out.resize(checked_size);
  append_number(out, crc32(out), 4);
  return out;
}

Header Header::of(std::string_view file) {
  if (!file.starts_with(magic)) throw IndexFileError("this is not an index file");
  if (file.size() < header_size) throw_damaged("it is cut short");
  const auto short_at = [&](std::size_t at) {
    return static_cast<std::uint32_t>(simd::load_word<4>(&file[at]));
  };
  const auto long_at = [&](std::size_t at) { return simd::load_word(&file[at]); };
  if (short_at(8) > version) {
    throw IndexFileError("the index has format version " + std::to_string(short_at(8)) +
                         ", and this release reads up to version " + std::to_string(version));
  }
  const Header header{short_at(12), long_at(16), long_at(24),
                      long_at(32),  long_at(40), long_at(48)};
  if (!file.starts_with(header.bytes()) || header.shard_size == 0 ||
      header.shard_size > max_sorted_bytes || header.document_count > header.text_size ||
      (header.document_count == 0 && header.text_size > 0)) {
    throw_damaged("its header is wrong");
  }
  // The first test keeps the layout from overflowing.
  if (std::max({header.text_size, header.names_size, header.note_size}) > file.size() ||
      Layout(header).end > file.size()) {
    throw_damaged("it is cut short");
  }
  if (Layout(header).end < file.size()) throw_damaged("it has bytes past its end");
  return header;
}

Layout::Layout(const Header& header)
    : suffixes(aligned(text + header.text_size)),
      samples(aligned(suffixes + suffix_size * header.text_size)),
      lines(samples + sample_size * (header.first_sample(header.text_size / header.shard_size) +
                                     header.text_size % header.shard_size / sample_step)),
      documents(lines + pair_size * (header.text_size / line_step + 1)),
      names(documents + pair_size * header.document_count),
      note(names + header.names_size),
      end(note + header.note_size) {}

}  // namespace occur::index
