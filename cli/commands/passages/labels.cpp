#include "commands/passages/labels.hpp"

#include "options/style_flags.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

/// Escapes tabs too, since a tab would start another column.
std::string as_column(std::string_view name) {
  std::string column;
  for (const char byte : escaped(name)) byte == '\t' ? column += "\\t" : column += byte;
  return column;
}

}  // namespace

Flags Labels::flags() {
  return {{0, "json", "", "Print JSON Lines.", sets(as_json)}, colour_flag(style)};
}

std::string Labels::of(std::string_view name, const Values* values, std::size_t value,
                       Side side) const {
  const bool is_source = side == Side::source;
  std::string label;
  if (!as_json) {
    style.paint(label, ink::path, are_bare ? std::string(name) : as_column(name));
    return label;
  }
  append_json_member(label, is_source ? "source" : "name", name);
  if (values == nullptr) return label;
  label += is_source ? R"(,"source_field":)" : R"(,"field":)";
  if (values->kind_of(value) == JsonKind::stray) return label + "null";
  append_json_string(label, values->field_of(value));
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
