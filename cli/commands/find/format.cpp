#include "commands/find/format.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <iterator>
#include <occur/find.hpp>

#include "newlines.hpp"
#include "output/escape.hpp"
#include "utf8.hpp"

namespace cli {
namespace {

constexpr std::size_t none = std::string_view::npos;
constexpr std::string_view ellipsis = "…";

}  // namespace

std::string FindFormat::head(std::string_view name, bool names_input, const Style& style) const {
  if (!json) return names_input ? style.path(name) : "";
  return json_with_path(name);
}

bool Results::is_complete(const occur::Match& match) const {
  if (block_.ending != Ending::paused) return true;
  if (format_.shows_hex_around()) return match.end + format_.around <= block_.text.size();
  if (!format_.shows_line()) return true;
  const std::string_view text = block_.text;
  if (text.substr(match.end - 1, format_.around + 3).find('\n') != none) return true;
  // The line is cut after `around` bytes. The bytes past the cut must be enough to show that the
  // line goes on, and whether the cut splits a character.
  const std::string_view past = text.substr(std::min(text.size(), match.end + format_.around));
  return !past.empty() && past != "\r" &&
         (!utf8::is_continuation(past.front()) || past.size() >= 3 ||
          utf8::floor(text, match.end + format_.around) < match.end + format_.around);
}

void Results::append(std::string& out, const occur::Match& match, std::string_view pattern) {
  const std::string_view bytes = block_.text.substr(match.start, match.end - match.start);
  const std::uint64_t offset = block_.offset + match.start;
  if (format_.numbers_lines()) locate(match.start);
  const std::uint64_t column = offset - line_start_ + 1;

  out += head_;
  if (format_.json) {
    fmt::format_to(std::back_inserter(out), FMT_COMPILE(R"(,"offset":{},"line":{},"column":{},)"),
                   offset, line_, column);
    append_json_member(out, "pattern", pattern);
    append_json_member(out += ',', "match", bytes);
    out += "}\n";
    return;
  }
  if (format_.numbers_lines()) style_.number(out, line_);
  style_.number(out, format_.numbers_lines() ? column : offset);
  format_.shows_line() ? append_line(out, match) : append_match(out, match);
  out += '\n';
}

void Results::append_match(std::string& out, const occur::Match& match) const {
  const std::string_view text = block_.text;
  const std::size_t around = format_.shows_hex_around() ? format_.around : 0;
  if (const std::size_t before = std::min<std::size_t>(around, match.start); before > 0) {
    append_hex(out, text.substr(match.start - before, before));
    out += ' ';
  }
  style_.begin(out, ink::match);
  (format_.hex ? append_hex : append_escaped)(out,
                                              text.substr(match.start, match.end - match.start));
  style_.end(out);
  if (around > 0 && match.end < text.size()) append_hex(out += ' ', text.substr(match.end, around));
}

void Results::append_bed(std::string& out, std::size_t document, const occur::Match& match,
                         std::string_view pattern, bool reversed) const {
  const std::string& name = block_.names[document];
  const std::uint64_t start = match.start - static_cast<std::uint64_t>(block_.bounds[document]);
  const std::uint64_t end = start + match.end - match.start;
  const char strand = reversed ? '-' : '+';
  out += head_;
  if (format_.json) {
    append_json_member(out += ',', "record", name);
    out += fmt::format(R"(,"start":{},"end":{},"strand":"{}",)", start, end, strand);
    append_json_member(out, "pattern", pattern);
    out += "}\n";
    return;
  }
  append_escaped(out, name);
  fmt::format_to(std::back_inserter(out), FMT_COMPILE("\t{}\t{}\t"), start, end);
  append_escaped(out, pattern);
  ((out += "\t0\t") += strand) += '\n';
}

void Results::locate(std::size_t start) {
  if (const std::size_t line = line_start(block_.text, located_, start); line > located_) {
    line_ += occur::count(block_.text.substr(located_, line - located_), "\n");
    line_start_ = block_.offset + line;
  }
  located_ = start;
}

Results::Edge Results::left_edge(std::size_t start) const {
  const std::size_t earliest = start - std::min(start, format_.around);
  if (format_.numbers_lines()) {
    if (line_start_ >= block_.offset + earliest) return {line_start_ - block_.offset, false};
  } else {
    const std::size_t from = earliest - (earliest > 0 ? 1 : 0);
    // Every block but the first has context before its matches, so 0 is only reached at the start
    // of the text.
    if (const std::size_t line = line_start(block_.text, from, start); line >= earliest)
      return {line, false};
  }
  return {std::min(start, utf8::ceil(block_.text, earliest)), true};
}

Results::Edge Results::right_edge(std::size_t end) const {
  const std::string_view text = block_.text;
  if (text[end - 1] == '\n') return {end, false};
  std::string_view rest = text.substr(end, format_.around + 2);
  if (const std::size_t newline = rest.find('\n'); newline != none) {
    rest = rest.substr(0, newline);
    if (rest.ends_with('\r')) rest.remove_suffix(1);
  }
  if (rest.size() <= format_.around) return {end + rest.size(), false};
  return {std::max(end, utf8::floor(text, end + format_.around)), true};
}

void Results::append_line(std::string& out, const occur::Match& match) const {
  const Edge left = left_edge(match.start);
  const Edge right = right_edge(match.end);
  const std::string_view shown = block_.text.substr(left.at, right.at - left.at);
  if (left.is_cut) out += ellipsis;
  if (style_.coloured()) {
    const std::size_t first = utf8::floor(shown, match.start - left.at);
    const std::size_t last = utf8::ceil(shown, match.end - left.at);
    append_escaped(out, shown.substr(0, first));
    style_.paint(out, ink::match, escaped(shown.substr(first, last - first)));
    append_escaped(out, shown.substr(last));
  } else {
    append_escaped(out, shown);
  }
  if (right.is_cut) out += ellipsis;
}

}  // namespace cli
