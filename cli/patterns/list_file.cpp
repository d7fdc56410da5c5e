#include "patterns/list_file.hpp"

#include <algorithm>
#include <occur/match.hpp>

#include "common/utf8.hpp"
#include "input/whole.hpp"
#include "output/console.hpp"
#include "strings.hpp"

namespace cli {
namespace {

bool is_space(char byte) { return byte == ' ' || byte == '\t'; }

bool has_outer_space(std::string_view text) {
  constexpr std::string_view no_break_space = "\u00a0";  // from spreadsheets and web pages
  return !text.empty() && (is_space(text.front()) || is_space(text.back()) ||
                           text.starts_with(no_break_space) || text.ends_with(no_break_space));
}

std::string read_list(const std::string& path) {
  Input input = open_input({path});
  return read_whole(input, occur::max_pattern_bytes, [&](std::string_view chunk) {
    if (input.mark.empty() && contains(chunk, '\0')) {
      throw Failure(
          R"(holds a NUL byte: if it is UTF-16, save it with a byte-order mark or as UTF-8; )"
          R"(to search for NUL, write \0 and use --escapes)");
    }
  });
}

}  // namespace

ListFile::ListFile(const std::string& path, Notation notation)
    : ListFile(std::string(display_name(path)),
               naming(display_name(path), [&] { return read_list(path); }), notation) {}

void ListFile::each_line(const OnLine& on_line, const OnLine& on_blank) {
  try {
    for (std::string_view rest = text_; !rest.empty();) {
      rest = without_mark(rest);
      const std::string_view line(rest.begin(), std::ranges::find_if(rest, [](char byte) {
                                    return byte == '\n' || byte == '\r';
                                  }));
      rest.remove_prefix(line.size());
      rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
      ++line_;
      const OnLine& handle = std::ranges::all_of(line, is_space) ? on_blank : on_line;
      if (handle) handle(line);
    }
  } catch (const Failure& failure) {
    throw Failure("{}: line {}: {}", name_, line_, failure.text());
  }
}

void ListFile::at_line(std::size_t line, const std::function<void()>& work) {
  line_ = line;
  naming(fmt::format("{}: line {}", name_, line_), work);
}

const Pattern& ListFile::entry(std::string_view written) {
  if (notation_ != Notation::hex) {
    if (has_outer_space(written))
      warn_once(warned_of_spaces_, "spaces at an entry's ends are kept");
    if (!occur::utf8::is_valid(written)) {
      warn_once(warned_of_encoding_,
                "bytes that are not UTF-8 are kept; to match UTF-8 text, save the list as UTF-8");
    }
  }
  if (notation_ != Notation::plain) return decoded_ = decode(written, notation_);
  decoded_.bytes = written;  // A long list is spared an allocation for each line.
  return decoded_;
}

void ListFile::warn(std::size_t line, std::string_view text) const {
  console::message(fmt::format("{}: line {}: warning: {}", name_, line, text));
}

void ListFile::warn_once(bool& warned, std::string_view text) const {
  if (!std::exchange(warned, true)) warn(line_, text);
}

}  // namespace cli
