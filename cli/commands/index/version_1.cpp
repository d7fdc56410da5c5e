// The tool's note in a file of version 1: fields that each end with a NUL.
#include <charconv>
#include <utility>

#include "commands/index/sources.hpp"

namespace cli {
namespace {

class OldNote {
 public:
  OldNote(std::string_view note, const std::string& path) : rest_(note), path_(path) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  void require(bool holds) const { require_sound_notes(holds, path_); }

  std::string_view text() {
    const std::size_t end = rest_.find('\0');
    require(end != std::string_view::npos);
    return std::exchange(rest_, rest_.substr(end + 1)).substr(0, end);
  }

  std::uint64_t number(std::uint64_t most) {
    const std::string_view digits = text();
    std::uint64_t value = 0;
    require(std::from_chars(digits.begin(), digits.end(), value).ec == std::errc() &&
            value <= most);
    return value;
  }

  bool flag() { return number(1) == 1; }

 private:
  std::string_view rest_;
  const std::string& path_;
};

std::pair<std::string_view, std::string_view> split_at_equals(std::string_view fact) {
  const std::string_view kind = fact.substr(0, fact.find('='));
  return {kind, fact.substr(std::min(kind.size() + 1, fact.size()))};
}

}  // namespace

void migrate_version_1(const occur::Index& index, SourcesWriter& writer) {
  using namespace std::string_view_literals;
  if (!index.note().starts_with("occur inputs\0"sv)) return;
  const std::string path = index.path();
  OldNote note(index.note(), path);
  note.text();
  BuildFacts facts{.are_several = note.flag(), .are_raw = note.flag()};
  note.flag();  // The library tells whether it is FASTA, and where a byte-order mark was.
  const std::uint64_t all = index.info().documents;
  std::uint64_t first = 0;
  std::optional<std::string_view> root;  // It comes just before its directory.
  while (!note.is_done()) {
    const IndexedInput input{first, note.text(), note.text(), note.text()};
    note.text();
    first += note.number(all - first);
    facts.are_as_stored &= note.flag();
    if (!input.name.empty() || first > input.first_document) {
      writer.add(input);
      continue;
    }
    const auto [kind, value] = split_at_equals(input.stamp);
    facts.are_several |= kind == "members";
    if (kind == "from") facts.working_directory = value;
    if (kind == "time") facts.start_time = value;
    if (kind == "flag") facts.file_flags.emplace_back(split_at_equals(value));
    if (kind == "root") root = value;
    if (kind == "directory") {
      const auto [stamp, directory] = split_at_equals(value);
      writer.add(IndexedDirectory{directory, stamp, std::exchange(root, std::nullopt)});
    }
  }
  note.require(first == all);
  writer.finish(facts);
}

}  // namespace cli
