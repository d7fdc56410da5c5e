#include "commands/find/values.hpp"

#include <utility>

#include "output/escape.hpp"

namespace cli {

void ValueResults::append(std::string& out, std::size_t value, const occur::Match& match,
                          std::string_view pattern) {
  if (std::exchange(value_, value) != value) value_head_ = head_of(value);
  const occur::Window own = lines_.records->values().window_of(value);
  const occur::Match inner{match.start - own.offset, match.end - own.offset};
  out += value_head_;
  if (format_.json) {
    out += fmt::format(R"(,"start":{},"end":{},)", inner.start, inner.end);
    return end_json_result(out, pattern, own.bytes, inner);
  }
  style_.number(out, format_.byte_offset
                         ? lines_.offset + lines_.records->spelling_of(value, match).begin
                         : inner.start + 1);
  append_text(out, format_, style_, own.bytes, inner);
}

std::string ValueResults::head_of(std::size_t value) const {
  std::string out(head_);
  if (format_.byte_offset && !format_.json) return out;
  const std::uint64_t line = lines_.records->record_of(value).line;
  const std::optional<Records::Id> id = lines_.records->id_of(value);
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
  const JsonNode::Kind kind = lines_.records->node_of(value).kind;
  if (kind == JsonNode::Kind::stray) return out + R"(,"field":null)";
  append_json_string(out += R"(,"field":)", lines_.records->field_of(value));
  return kind == JsonNode::Kind::key ? out + R"(,"key":true)" : out;
}

}  // namespace cli
