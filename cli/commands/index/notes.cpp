#include "commands/index/notes.hpp"

#include <utility>

#include "common/little_endian.hpp"
#include "failure.hpp"

namespace cli {

EntryWriter& EntryWriter::number(std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value);
  return *this;
}

std::uint64_t EntryReader::number() {
  std::uint64_t value = 0;
  for (int shift = 0;; shift += 7) {
    require(!rest_.empty() && shift < 64);
    const auto byte = static_cast<std::uint8_t>(std::exchange(rest_, rest_.substr(1)).front());
    value |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return value;
  }
}

std::string_view EntryReader::text() {
  const std::uint64_t size = number();
  require(size <= rest_.size());
  return std::exchange(rest_, rest_.substr(size)).substr(0, size);
}

void require_sound_notes(bool holds, const std::string& path) {
  if (!holds) throw Failure("{}: the index is damaged: its list of inputs is wrong", path);
}

void ListWriter::add(const EntryWriter& entry) {
  append_note_(entry.bytes, topic_);
  end_ += entry.bytes.size();
  append_note_(occur::little_endian_bytes(end_, sizeof end_), ends_topic_);
}

EntryReader NoteList::operator[](std::size_t number) const {
  require_sound_notes(number < size(), path_);
  const auto end_of = [&](std::size_t entry) {
    return occur::little_endian(ends_.substr(entry * sizeof(std::uint64_t), sizeof(std::uint64_t)));
  };
  const std::uint64_t begin = number == 0 ? 0 : end_of(number - 1);
  require_sound_notes(begin <= end_of(number) && end_of(number) <= entries_.size(), path_);
  return {entries_.substr(begin, end_of(number) - begin), path_};
}

}  // namespace cli
