#include "commands/passages/labels.hpp"

#include "input/splitters/json/records.hpp"
#include "options/style_flags.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

std::string document_name(const Input& input, const Block& block, std::size_t number) {
  if (block.records == nullptr) return input.documents ? block.names[number] : input.name;
  constexpr std::size_t longest_id = 4096;  // Each value of the record gets a copy.
  if (std::optional<Records::Id> id = block.records->id_of(number, longest_id))
    return std::move(id->text);
  return fmt::format("{}:{}", input.name, block.records->record_of(number).line);
}

/// A tab would start another column.
std::string as_column(std::string_view name) {
  std::string column;
  for (const char byte : escaped(name)) byte == '\t' ? column += "\\t" : column += byte;
  return column;
}

}  // namespace

Flags Labels::flags() {
  return {{0, "json", "", "Print JSON Lines.", sets(as_json)}, colour_flag(style)};
}

std::string Labels::of(const Input& input, const Block& block, const Piece& piece,
                       std::string_view key, std::string_view field_key) const {
  const std::string name = document_name(input, block, piece.number);
  std::string label;
  if (!as_json) {
    style.paint(label, ink::path, are_bare ? name : as_column(name));
    return label;
  }
  append_json_member(label, key, name);
  if (block.records == nullptr) return label;
  label += fmt::format(R"(,"{}":)", field_key);
  if (block.records->node_of(piece.number).kind == JsonNode::Kind::stray) return label + "null";
  append_json_string(label, block.records->field_of(piece.number));
  return label;
}

void Labels::print(std::string_view parts) const {
  console::print(as_json ? fmt::format("{{{}}}\n", parts)
                         : fmt::format("{}{}", parts, are_bare ? '\0' : '\n'));
}

std::string Labels::with_numbers(
    std::string_view label,
    std::initializer_list<std::pair<std::string_view, std::uint64_t>> numbers) const {
  std::string out(label);
  for (const auto& [key, number] : numbers) {
    if (as_json) {
      out += fmt::format(R"(,"{}":{})", key, number);
    } else {
      style.paint(out += '\t', ink::number, fmt::format_int(number).str());
    }
  }
  return out;
}

}  // namespace cli
