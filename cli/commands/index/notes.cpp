#include "commands/index/notes.hpp"

#include <array>
#include <utility>

#include "common/little_endian.hpp"
#include "failure.hpp"

namespace cli {

Packer& Packer::number(std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value);
  return *this;
}

std::uint64_t Unpacker::number() {
  std::uint64_t value = 0;
  for (int shift = 0;; shift += 7) {
    require(!rest_.empty() && shift < 64);
    const auto byte = static_cast<std::uint8_t>(std::exchange(rest_, rest_.substr(1)).front());
    value |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return value;
  }
}

std::string_view Unpacker::text() {
  const std::uint64_t size = number();
  require(size <= rest_.size());
  return std::exchange(rest_, rest_.substr(size)).substr(0, size);
}

void Unpacker::require(bool holds) const {
  if (!holds) throw Failure("{}: the index is damaged: its list of inputs is wrong", path_);
}

void ListWriter::add(const Packer& entry) {
  append_note_(entry.bytes, topic_);
  end_ += entry.bytes.size();
  std::array<char, sizeof end_> end;
  for (std::size_t i = 0; i < end.size(); ++i) end[i] = static_cast<char>(end_ >> 8 * i);
  append_note_({end.data(), end.size()}, ends_topic_);
}

Unpacker NoteList::operator[](std::size_t number) const {
  const Unpacker check({}, path_);
  check.require(number < size());
  const auto end_of = [&](std::size_t entry) {
    return occur::little_endian(ends_.substr(entry * sizeof(std::uint64_t), sizeof(std::uint64_t)));
  };
  const std::uint64_t begin = number == 0 ? 0 : end_of(number - 1);
  check.require(begin <= end_of(number) && end_of(number) <= entries_.size());
  return {entries_.substr(begin, end_of(number) - begin), path_};
}

}  // namespace cli
