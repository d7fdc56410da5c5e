// The exact layout of the index file; docs/index-format.md gives the outline. Numbers are
// little-endian, and have 8 bytes unless a size is given. Checksums are the CRC-32 of gzip.
//
//     offset  bytes  header of version 2                    header of version 1
//      0      8      `magic`                                the same
//      8      4      the version                            the same
//     12      4      the checksum of all after the header   the same
//     16      8      the offset of the table of sections    the size of `text`
//     24      8      the size of that table                 the shard size
//     32      8      the shard size, below 2^31             the number of documents
//     40      8      the form                               the size of `names`
//     48      8      the major version of Unicode           the size of `note`
//     56      4      the checksum of the table              zero
//     60      4      the checksum of the 60 bytes before    the same
//
// The form has these bits: the folds case 1, accents 2, forms 4 and space 8; NFC 16; FASTA 32;
// records 64. The version of Unicode is that by which the text was folded.
//
// The table ends the file. An entry has 40 bytes: a name, padded with zeros to 23 bytes; a byte
// that is 1 if the section is required; its offset; and its size. Sections start at multiples of
// 64, with zeros between them. A section that is not listed is empty. SectionKind gives their
// contents. The optional sections `note` and `note TOPIC` hold the writer's own bytes.
//
// Version 1 has no table. After its header come `text`, `suffixes`, `samples`, `lines`,
// `documents`, `names` and `note`. Only the first two are padded, with zeros, to a multiple of 64
// bytes. Its earliest files have FASTA in small letters.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <occur/index.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "common/little_endian.hpp"
#include "simd/word.hpp"

namespace occur::index {

inline constexpr std::string_view magic = "\x89occur\r\n";
inline constexpr std::uint32_t latest_version = 2;
inline constexpr std::size_t header_size = 64;

/// This byte follows each document. UTF-8 never has it, so few patterns can match across it.
inline constexpr char separator = '\xf5';

inline constexpr std::size_t suffix_size = 4;
/// A sample is the first `sample_size` bytes of every `sample_step`-th suffix in sorted order.
inline constexpr std::size_t sample_step = 64;
inline constexpr std::size_t sample_size = 16;
/// The table of lines has an entry for every so many bytes of text.
inline constexpr std::size_t line_step = 1024;
inline constexpr std::size_t number_size = 8;
inline constexpr std::size_t pair_size = 2 * number_size;

constexpr std::uint64_t divide_up(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }

/// The sections that this release knows, apart from the notes. kind_names has their names.
enum class SectionKind : std::uint8_t {
  /// Each document, then the separator. FASTA is in capitals.
  text,
  /// For each document: where it ends in `text`, after its separator, and where its name ends.
  documents,
  /// The documents' names, end to end.
  names,
  /// For each multiple of line_step from 0 up to the size of `text`: the number of newlines before
  /// it, and the offset after the last of them, or 0.
  lines,
  /// For each shard, the starts of its suffixes in byte order, in 4 bytes each, counted from the
  /// shard's start. A suffix ends where its shard does.
  suffixes,
  /// For each shard, the first 16 bytes of its 64th suffix, its 128th and so on, padded with zeros.
  samples,
  /// In order, the number of each document whose file had a UTF-8 byte-order mark before it.
  marks,
  /// Each document folded, then the separator. A byte that is not UTF-8 has FF in front.
  folded,
  /// For each document, where it ends in `folded`, after its separator.
  folded_ends,
  /// For the bytes 0, 128, 256 and so on of `folded`: where the cluster that holds the byte starts,
  /// in `folded` and in `text`.
  anchors,
  /// Optional. For each shard, the least of each full 256 entries of `suffixes`, in 4 bytes each;
  /// then the same of those minima, and so on.
  minima,
  /// Optional. For each run of 2^18 documents, these numbers, sorted: the checksum of a document's
  /// name times 2^32, plus the document's number within the run.
  name_hashes,
};
inline constexpr auto kind_names = std::to_array<std::string_view>(
    {"text", "documents", "names", "lines", "suffixes", "samples", "marks", "folded", "folded ends",
     "anchors", "minima", "name hashes"});

struct Section {
  static Section of(SectionKind kind, std::uint64_t offset, std::uint64_t size) {
    // The sections from `minima` on are optional, since they only make queries faster.
    return {std::string(kind_names.at(static_cast<std::size_t>(kind))), kind < SectionKind::minima,
            offset, size};
  }
  [[nodiscard]] std::uint64_t end() const { return offset + size; }

  std::string name;
  /// Whether a reader that does not know it must refuse the file.
  bool is_required;
  std::uint64_t offset;
  std::uint64_t size;
};

/// Throws std::invalid_argument for a topic that no section's name can hold.
std::string name_of_note(std::string_view topic);

/// The header, and the table of sections.
struct Contents {
  /// Throws IndexFileError unless the header and the table are sound, and all sections lie in the
  /// file.
  static Contents of(std::string_view file);

  [[nodiscard]] std::string header(std::uint64_t table_offset) const;
  [[nodiscard]] std::string table() const;

  std::uint32_t version = latest_version;
  std::uint32_t body_checksum = 0;
  std::uint64_t shard_size = 1;
  IndexForm form;
  /// The earliest files of version 1 store their FASTA sequences in small letters.
  bool has_small_letters = false;
  std::vector<Section> sections;
};

/// How the searched text is cut into shards. All but the last have one size.
struct Shards {
  [[nodiscard]] std::uint64_t count() const { return divide_up(text_size, shard_size); }
  [[nodiscard]] Range range_of(std::uint64_t shard) const {
    return {shard * shard_size, std::min(text_size, (shard + 1) * shard_size)};
  }
  /// The offset of a shard's part in a section that has `size_for(n)` bytes for a shard of n bytes.
  /// For the shard number count(), it is the size of the whole section.
  [[nodiscard]] std::uint64_t bytes_before(std::uint64_t shard, const auto& size_for) const {
    const std::uint64_t text_before = std::min(text_size, shard * shard_size);
    return text_before / shard_size * size_for(shard_size) + size_for(text_before % shard_size);
  }

  std::uint64_t text_size;
  std::uint64_t shard_size;
};

constexpr std::uint64_t size_of_samples(std::uint64_t suffixes) {
  return suffixes / sample_step * sample_size;
}

constexpr std::uint64_t size_of_lines(std::uint64_t text_size) {
  return pair_size * (text_size / line_step + 1);
}

/// Sections start at multiples of a cache line.
constexpr std::uint64_t aligned(std::uint64_t offset) { return divide_up(offset, 64) * 64; }

/// A section that is an array of numbers.
template <std::size_t size_of_one = number_size>
struct Numbers {
  [[nodiscard]] std::size_t size() const { return bytes.size() / size_of_one; }
  std::uint64_t operator[](std::uint64_t number) const {
    return simd::load_word<size_of_one>(&bytes[static_cast<std::size_t>(size_of_one * number)]);
  }

  std::string_view bytes;
};

/// The first of the numbers below `count` for which `is_early` is false. Unlike the standard's
/// binary search, it may be given a table that damage has left unsorted.
std::size_t first_not(std::size_t count, const auto& is_early) {
  std::size_t first = 0;
  while (first < count) {
    const std::size_t middle = first + (count - first) / 2;
    is_early(middle) ? first = middle + 1 : count = middle;
  }
  return first;
}

inline void append_number(std::string& out, std::uint64_t number, std::size_t size = number_size) {
  out += little_endian_bytes(number, size);
}

/// Throws an IndexFileError, whose text starts with `label`.
[[noreturn]] void throw_damaged(std::string_view cause, const std::string& label = "");

}  // namespace occur::index
