#include "commands/find/format.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <occur/find.hpp>
#include <utility>

#include "common/utf8.hpp"
#include "input/splitters/json/values.hpp"
#include "newlines.hpp"
#include "output/escape.hpp"
#include "patterns/motifs.hpp"

namespace cli {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::string_view ellipsis = "…";

struct Edge {
  std::size_t at;
  bool is_cut;
};

Edge left_edge(std::string_view text, std::size_t start, std::size_t around) {
  const std::size_t earliest = start - std::min(start, around);
  // Every block but the first has context before its matches, so 0 is only reached at the start of
  // the text.
  const std::size_t line = line_start(text, earliest - (earliest > 0 ? 1 : 0), start);
  if (line >= earliest) return {line, false};
  return {std::min(start, occur::utf8::ceil(text, earliest)), true};
}

Edge right_edge(std::string_view text, std::size_t end, std::size_t around) {
  if (text[end - 1] == '\n') return {end, false};
  std::string_view rest = text.substr(end, around + 2);
  if (const std::size_t newline = rest.find('\n'); newline != none) {
    rest = rest.substr(0, newline);
    if (rest.ends_with('\r')) rest.remove_suffix(1);
  }
  if (rest.size() <= around) return {end + rest.size(), false};
  return {std::max(end, occur::utf8::floor(text, end + around)), true};
}

void append_line(std::string& out, const FindFormat& format, const Style& style,
                 std::string_view text, const occur::Match& match) {
  const Edge left = left_edge(text, match.start, format.around);
  const Edge right = right_edge(text, match.end, format.around);
  const std::string_view shown = text.substr(left.at, right.at - left.at);
  if (left.is_cut) out += ellipsis;
  if (style.coloured()) {
    const std::size_t first = occur::utf8::floor(shown, match.start - left.at);
    const std::size_t last = occur::utf8::ceil(shown, match.end - left.at);
    append_escaped(out, shown.substr(0, first));
    style.paint(out, ink::match, escaped(shown.substr(first, last - first)));
    append_escaped(out, shown.substr(last));
  } else {
    append_escaped(out, shown);
  }
  if (right.is_cut) out += ellipsis;
}

void append_match(std::string& out, const FindFormat& format, const Style& style,
                  std::string_view text, const occur::Match& match) {
  const std::size_t around = format.shows_bytes_around() ? format.around : 0;
  if (const std::size_t before = std::min<std::size_t>(around, match.start); before > 0) {
    append_hex(out, text.substr(match.start - before, before));
    out += ' ';
  }
  style.begin(out, ink::match);
  (format.hex ? append_hex : append_escaped)(out,
                                             text.substr(match.start, match.end - match.start));
  style.end(out);
  if (around > 0 && match.end < text.size()) append_hex(out += ' ', text.substr(match.end, around));
}

/// Ends a result with the match, and as much of the text around it as the format shows.
void append_text(std::string& out, const FindFormat& format, const Style& style,
                 std::string_view text, const occur::Match& match) {
  (format.shows_line() ? append_line : append_match)(out, format, style, text, match);
  out += '\n';
}

/// Ends a result in JSON with its last members.
void end_json_result(std::string& out, const FindFormat& format, Sought sought,
                     std::string_view text, const occur::Match& match) {
  append_json_member(out, "pattern", sought.pattern);
  if (format.names_form) append_json_member(out += ',', "form", name_of(sought.form));
  append_json_member(out += ',', "match", text.substr(match.start, match.end - match.start));
  out += "}\n";
}

}  // namespace

std::string FindFormat::head(std::string_view name, bool names_input, const Style& style) const {
  if (!json) return names_input ? style.path(name) : "";
  return json_with_path(name);
}

bool Results::is_complete(const occur::Match& match) const {
  if (block_.ending != Ending::paused) return true;
  if (format_.shows_bytes_around()) return match.end + format_.around <= block_.text.size();
  if (!format_.shows_line()) return true;
  const std::string_view text = block_.text;
  if (text.substr(match.end - 1, format_.around + 3).find('\n') != none) return true;
  // The line is cut after `around` bytes. The bytes past the cut must be enough to show that the
  // line goes on, and whether the cut splits a character.
  const std::string_view past = text.substr(std::min(text.size(), match.end + format_.around));
  return !past.empty() && past != "\r" &&
         (!occur::utf8::is_continuation(past.front()) || past.size() >= 3 ||
          occur::utf8::floor(text, match.end + format_.around) < match.end + format_.around);
}

void Results::append(std::string& out, const occur::Match& match, Sought sought) {
  const std::uint64_t offset = block_.offset + match.start;
  if (format_.numbers_lines()) locate(match.start);
  const std::uint64_t column = offset - line_start_ + 1;

  out += head_;
  if (format_.json) {
    fmt::format_to(std::back_inserter(out), FMT_COMPILE(R"(,"offset":{},"line":{},"column":{},)"),
                   offset, line_, column);
    return end_json_result(out, format_, sought, block_.text, match);
  }
  if (format_.numbers_lines()) style_.number(out, line_);
  style_.number(out, format_.numbers_lines() ? column : offset);
  append_text(out, format_, style_, block_.text, match);
}

void Results::append_bed(std::string& out, std::size_t document, const occur::Match& match,
                         Sought sought) const {
  const std::string& name = block_.names[document];
  const std::uint64_t start = match.start - static_cast<std::uint64_t>(block_.bounds[document]);
  const std::uint64_t end = start + match.end - match.start;
  const bool is_reversed = sought.form == Form::other_strand;
  const char strand = is_reversed ? '-' : '+';
  const std::string letters = format_.letters ? letters_of(document, match, is_reversed) : "";
  out += head_;
  if (format_.json) {
    append_json_member(out += ',', "record", name);
    out += fmt::format(R"(,"start":{},"end":{},"strand":"{}",)", start, end, strand);
    append_json_member(out, "pattern", sought.pattern);
    if (format_.letters) append_json_member(out += ',', "match", letters);
    out += "}\n";
    return;
  }
  append_escaped(out, name);
  fmt::format_to(std::back_inserter(out), FMT_COMPILE("\t{}\t{}\t"), start, end);
  append_escaped(out, sought.pattern);
  (out += "\t0\t") += strand;
  if (format_.letters) append_escaped(out += '\t', letters);
  out += '\n';
}

std::string Results::letters_of(std::size_t document, const occur::Match& match,
                                bool is_reversed) const {
  const occur::Window own = block_.window_of(document);
  const std::size_t start = block_.offset + match.start - own.offset;
  const std::size_t size = match.end - match.start;
  const std::size_t around = format_.shows_bytes_around() ? format_.around : 0;
  std::size_t before = std::min(start, around);
  std::string letters = in_capitals(own.bytes.substr(start - before, before + size + around));
  if (format_.nucleotides) std::ranges::replace(letters, 'U', 'T');
  if (is_reversed) {
    letters = reverse_complement(letters);
    before = letters.size() - size - before;
  }
  for (std::size_t at = 0; at < letters.size(); ++at) {
    if (at < before || at >= before + size)
      letters[at] = static_cast<char>(std::tolower(static_cast<std::uint8_t>(letters[at])));
  }
  return letters;
}

void Results::locate(std::size_t start) {
  if (const std::size_t line = line_start(block_.text, located_, start); line > located_) {
    line_ += occur::count(block_.text.substr(located_, line - located_), "\n");
    line_start_ = block_.offset + line;
  }
  located_ = start;
}

void Results::append_value(std::string& out, std::size_t value, const occur::Match& match,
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

std::string Results::head_of(std::size_t value) const {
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
  const JsonKind kind = block_.values->kind_of(value);
  if (kind == JsonKind::stray) return out + R"(,"field":null)";
  append_json_string(out += R"(,"field":)", block_.values->field_of(value));
  return kind == JsonKind::key ? out + R"(,"key":true)" : out;
}

}  // namespace cli
