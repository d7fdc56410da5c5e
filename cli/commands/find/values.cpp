#include "commands/find/values.hpp"

#include <utility>

#include "output/escape.hpp"

namespace cli {

void ValueResults::append(std::string& out, std::size_t value, const occur::Match& match,
                          Sought sought) {
  if (std::exchange(value_, value) != value) value_head_ = head_of(value);
  const occur::Window own = block_.window_of(value);
  const occur::Match inner{match.start - own.offset, match.end - own.offset};
  out += value_head_;
  if (format_.json) {
    out += fmt::format(R"(,"start":{},"end":{},)", inner.start, inner.end);
    return end_json_result(out, format_, sought, own.bytes, inner);
  }
  style_.number(out,
                format_.byte_offset ? block_.values->offset_of(value, match) : inner.start + 1);
  append_text(out, format_, style_, own.bytes, inner);
}

std::string ValueResults::head_of(std::size_t value) const {
  std::string out(head_);
  if (format_.byte_offset && !format_.json) return out;
  const std::uint64_t line = block_.values->line_of(value);
  const std::optional<RecordId> id = block_.values->id_of(value);
  if (!format_.json) {
    style_.paint(out, ink::number, id ? escaped(id->text) : fmt::to_string(line));
    style_.separator(out, ':');
    return out;
  }
  out += fmt::format(R"(,"line":{},"id":)", line);
  if (id && !id->is_bare) {
    append_json_string(out, id->text);
  } else {
    out += id ? id->text : "null";
  }
  const JsonNode::Kind kind = block_.values->kind_of(value);
  if (kind == JsonNode::Kind::stray) return out + R"(,"field":null)";
  append_json_string(out += R"(,"field":)", block_.values->field_of(value));
  return kind == JsonNode::Kind::key ? out + R"(,"key":true)" : out;
}

}  // namespace cli
