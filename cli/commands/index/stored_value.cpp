#include "commands/index/stored_value.hpp"

#include <algorithm>
#include <array>

#include "commands/documents.hpp"
#include "common/utf8.hpp"
#include "input/splitters/json/records.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// An entry stores a value's kind as its position in this list, so the order must never change.
constexpr std::array stored_kinds{JsonKind::string, JsonKind::bare, JsonKind::key, JsonKind::stray};

/// An escape takes 2 bytes, or 6 with a `u`, or 12 for a character beyond U+FFFF.
std::size_t size_of_escape(bool has_u, std::size_t character_size) {
  if (!has_u) return 2;
  return character_size == 4 ? longest_json_escape : longest_json_escape / 2;
}

/// Stores one number for each escape: twice the bytes since the escape before it, plus 1 if the
/// escape has a `u`.
void add_escapes(EntryWriter& entry, std::string_view spelled, std::string_view text) {
  for (std::size_t gap = spelled.find('\\'); gap < spelled.size(); gap = spelled.find('\\')) {
    const bool has_u = spelled[gap + 1] == 'u';
    const std::size_t size = occur::utf8::first_character(text.substr(gap)).size;
    entry.number(2 * gap + (has_u ? 1 : 0));
    spelled.remove_prefix(gap + size_of_escape(has_u, size));
    text.remove_prefix(gap + size);
  }
}

}  // namespace

EntryWriter StoredValue::entry_for(const Block& lines, std::size_t value) {
  const Records& records = *lines.records;
  const std::optional<RecordId> id = records.id_of(value, longest_name);
  const std::string field = records.field_of(value);
  if (field.size() > longest_name || (!id && records.record_of(value).id != JsonNode::none)) {
    throw Failure("line {}: {} passes an index's limit of {} bytes", records.line_of(value),
                  field.size() > longest_name ? "a field's name" : "the id", longest_name);
  }
  const JsonNode& node = records.node_of(value);
  Id id_kind = Id::none;
  if (id) id_kind = id->is_bare ? Id::bare : Id::string;
  EntryWriter entry;
  entry.number(records.line_of(value))
      .number(lines.offset + node.begin)
      .number(static_cast<std::uint64_t>(std::ranges::find(stored_kinds, node.kind) -
                                         stored_kinds.begin()))
      .number(static_cast<std::uint64_t>(id_kind))
      .text(field);
  if (const std::string_view text = records.text_of(value); text.size() < node.end - node.begin)
    add_escapes(entry, lines.text.substr(node.begin, node.end - node.begin), text);
  return entry;
}

StoredValue::StoredValue(occur::Index::Document document, EntryReader entry)
    : document_(document),
      line_(entry.number()),
      offset_(entry.number()),
      kind_(stored_kinds[entry.number() % stored_kinds.size()]),
      id_(static_cast<Id>(entry.number())),
      field_(entry.text()),
      is_escaped_stray_(kind_ == JsonKind::stray && contains(document.text, '\\')),
      escapes_(entry) {}

std::optional<RecordId> StoredValue::id_of(std::size_t /*value*/) const {
  if (id_ == Id::none) return std::nullopt;
  return RecordId{std::string(document_.name), id_ == Id::bare};
}

std::uint64_t StoredValue::offset_of(std::size_t /*value*/, const occur::Match& match) const {
  for (std::uint64_t spelled = 0, decoded = 0; !escapes_.is_done();) {
    const std::uint64_t escape = escapes_.number();
    escapes_.require(escape / 2 < document_.text.size() - decoded);
    spelled += escape / 2;
    decoded += escape / 2;
    const std::size_t size = occur::utf8::first_character(document_.text.substr(decoded)).size;
    const std::size_t spelled_size = size_of_escape(escape % 2 == 1, size);
    map_.add({spelled, spelled + spelled_size}, {decoded, decoded + size});
    spelled += spelled_size;
    decoded += size;
  }
  return offset_ + map_.original_of({match.start, match.end}).begin;
}

}  // namespace cli
