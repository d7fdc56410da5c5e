#include <fmt/ranges.h>

#include "commands/explain/views.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

/// page.html, with page.css and page.js in place.
constexpr std::string_view frame =
#include "page.inc"
    ;

void append_strings(std::string& out, std::string_view key, const auto& items, auto to_text) {
  out += fmt::format(R"(,"{}":[)", key);
  for (const auto& item : items) {
    if (out.back() != '[') out += ',';
    append_json_string(out, to_text(item));
  }
  out += ']';
}

}  // namespace

std::string page(const Trace& trace, const Operands& operands) {
  const auto drawn = [](Symbol symbol) { return glyph(symbol).text; };
  std::string json = fmt::format(R"({{{},"first":{},"pattern_size":{})", trace.json_members(),
                                 trace.counting.first, trace.pattern_size);
  append_strings(json, "operands", operands, escaped);
  append_strings(json, "tabled", trace.tabled, drawn);
  append_strings(json, "text", trace.text, drawn);
  append_strings(json, "captions", trace.steps, [&](const Step& step) {
    return fmt::format("{}.", fmt::join(trace.sentences(step), ". Then "));
  });
  append_json_string(json += R"(,"summary":)", trace.summary());

  constexpr std::string_view slot = "TRACE_AS_JSON";
  std::string out(frame.substr(0, frame.find(slot)));
  // The JSON stands in a script element, which nothing can end if it has no "<".
  for (const char byte : json + '}') {
    byte == '<' ? out += "\\u003c" : out += byte;
  }
  return out += frame.substr(frame.find(slot) + slot.size());
}

}  // namespace cli
