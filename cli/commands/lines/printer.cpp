#include "commands/lines/printer.hpp"

#include "common/utf8.hpp"
#include "newlines.hpp"
#include "output/escape.hpp"

namespace cli {

LinePrinter::LinePrinter(const LineFormat& format, const Style& style, std::string_view name,
                         std::size_t number_width, const Block& block, Draft& draft,
                         Highlighter* highlighter)
    : format_(format),
      style_(style),
      selected_head_(name.empty() ? "" : style.path(name, static_cast<char>(Role::selected))),
      context_head_(name.empty() ? "" : style.path(name, static_cast<char>(Role::context))),
      number_width_(number_width),
      block_(block),
      number_(block.line),
      highlighter_(highlighter),
      draft_(draft) {}

LocatedLine LinePrinter::locate(LineRange line) {
  if (format_.numbers) {
    if (line.begin > located_)
      number_ += count_lines(block_.text.substr(located_, line.begin - located_), line_end());
    located_ = line.end;
  }
  return {block_.text.substr(line.begin, line.end - line.begin), number_++,
          block_.offset + line.begin};
}

void LinePrinter::print_head(Role role, std::uint64_t number, std::uint64_t offset, bool has_text) {
  const std::size_t size_before = buffer_.size();
  buffer_ += role == Role::selected ? selected_head_ : context_head_;
  const auto print_number = [&](std::uint64_t value) {
    if (number_width_ > 0)
      buffer_.append(number_width_ - std::min(number_width_, fmt::format_int(value).size()), ' ');
    style_.number(buffer_, value, static_cast<char>(role));
  };
  if (format_.numbers) print_number(number);
  if (format_.offsets) print_number(offset);
  if (format_.aligns && has_text && buffer_.size() > size_before) buffer_ += '\t';
}

void LinePrinter::print(const LocatedLine& line, Role role) {
  std::string_view text = line.text;
  if (text.ends_with(line_end()))
    text.remove_suffix(format_.escapes && text.ends_with("\r\n") ? 2 : 1);
  if (format_.only_matching) return print_matches(line, text, role);
  print_head(role, line.number, line.offset, !text.empty());
  std::size_t done = 0;
  if (highlighter_ != nullptr) {
    highlighter_->each_match(
        searched_part(line, text), [&](occur::Range match, std::string_view /*text*/) {
          const std::size_t start = std::max(done, occur::utf8::floor(text, match.begin));
          print_text(text.substr(done, start - done));
          done = std::max(start, occur::utf8::ceil(text, match.end));
          style_.begin(buffer_, ink::match);
          print_text(text.substr(start, done - start));
          style_.end(buffer_);
        });
  }
  print_text(text.substr(done));
  buffer_ += line_end();
}

/// Returns the line's text without the CR of a CRLF, if the flags keep that CR out of every match.
std::string_view LinePrinter::searched_part(const LocatedLine& line, std::string_view text) const {
  const LineRules& choice = format_.choice;
  if ((choice.whole_lines || choice.are_records || choice.folds_line_ends) &&
      line.text.ends_with("\r\n") && text.ends_with('\r'))
    text.remove_suffix(1);
  return text;
}

/// Prints a line's matches for -o. Under -v, only the context lines have any.
void LinePrinter::print_matches(const LocatedLine& line, std::string_view text, Role role) {
  if ((role == Role::selected) == format_.choice.inverted) return;
  highlighter_->each_match(searched_part(line, text),
                           [&](occur::Range spelled, std::string_view match) {
                             print_head(role, line.number, line.offset + spelled.begin, true);
                             style_.begin(buffer_, ink::match);
                             print_text(match);
                             style_.end(buffer_);
                             buffer_ += line_end();
                           });
}

/// The text is flushed in pieces, so that a long line is not held in memory twice.
void LinePrinter::print_text(std::string_view text) {
  do {
    const std::string_view piece = text.substr(0, occur::utf8::floor(text, Draft::capacity));
    format_.escapes ? append_escaped(buffer_, piece) : void(buffer_ += piece);
    text.remove_prefix(piece.size());
    draft_.commit_if_full();
  } while (!text.empty());
}

void LinePrinter::print_separator() {
  if (!format_.group_separator) return;
  style_.paint(buffer_, ink::separator, *format_.group_separator);
  buffer_ += '\n';
}

}  // namespace cli
