// The tool keeps lists in an index's notes, whose entries can be read one at a time. An entry is a
// series of numbers and texts. docs/index-format.md has the layout.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace cli {

/// Throws unless `holds`, with a message that the index at `path` is damaged.
void require_sound_notes(bool holds, const std::string& path);

/// Builds the bytes of one entry.
struct EntryWriter {
  /// Appends a number as LEB128: seven bits in each byte, the lowest first.
  EntryWriter& number(std::uint64_t value);
  EntryWriter& text(std::string_view value) {
    number(value.size()).bytes += value;
    return *this;
  }

  std::string bytes;
};

/// Reads the numbers and texts of one entry in order. Any call throws if the entry is damaged.
class EntryReader {
 public:
  /// It borrows the entry, and the index's path for errors.
  EntryReader(std::string_view entry, const std::string& path) : rest_(entry), path_(path) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  std::uint64_t number();
  std::string_view text();
  void require(bool holds) const { require_sound_notes(holds, path_); }

 private:
  std::string_view rest_;
  const std::string& path_;
};

class ListWriter {
 public:
  using AppendNote = std::function<void(std::string_view chunk, std::string_view topic)>;

  ListWriter(AppendNote append_note, const std::string& topic)
      : append_note_(std::move(append_note)), topic_(topic), ends_topic_(topic + " ends") {}

  void add(const EntryWriter& entry);

 private:
  AppendNote append_note_;
  std::string topic_;
  std::string ends_topic_;
  std::uint64_t end_ = 0;
};

class NoteList {
 public:
  /// It borrows the two notes that a ListWriter has written, and the path for errors.
  NoteList(std::string_view entries, std::string_view ends, const std::string& path)
      : entries_(entries), ends_(ends), path_(path) {}

  [[nodiscard]] std::size_t size() const { return ends_.size() / sizeof(std::uint64_t); }
  EntryReader operator[](std::size_t number) const;

 private:
  std::string_view entries_;
  std::string_view ends_;
  const std::string& path_;
};

}  // namespace cli
