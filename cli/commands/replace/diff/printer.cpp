#include "commands/replace/diff/printer.hpp"

#include <unistd.h>

#include <filesystem>
#include <utility>

#include "output/escape.hpp"
#include "strings.hpp"

namespace cli {
namespace {

/// patch refuses a symbolic link, and a name that is absolute or holds "..". So the name is
/// resolved, and is relative wherever it can be.
std::string name_for_patch(const Path& path) {
  namespace fs = std::filesystem;
  if (path.text == standard_input || path.may_block) return path.text;
  const fs::path resolved = fs::canonical(path.text);
  std::error_code unknown;
  const fs::path relative = resolved.lexically_relative(fs::current_path(unknown));
  return relative.empty() || *relative.begin() == ".." ? resolved : relative;
}

/// Quotes a file's name as GNU diff does.
std::string quoted_for_patch(const std::string& name) {
  constexpr std::string_view special = "\a\b\t\n\v\f\r\"\\";
  std::string out;
  for (const char byte : name) {
    if (const std::size_t kind = special.find(byte); kind != std::string_view::npos) {
      (out += '\\') += std::string_view("abtnvfr\"\\")[kind];
    } else if (byte >= ' ' && byte <= '~') {
      out += byte;
    } else {
      out += fmt::format("\\{:03o}", static_cast<std::uint8_t>(byte));
    }
  }
  return out == name && !contains(name, ' ') ? out : '"' + out + '"';
}

}  // namespace

DiffPrinter::DiffPrinter(Job& job, const Style& style)
    : job_(job),
      style_(style),
      name_(name_for_patch(job.path)),
      escapes_(::isatty(STDOUT_FILENO) == 1) {}

/// A file in UTF-16 or UTF-32 is only said to differ, since patch cannot find its line ends.
void DiffPrinter::print(std::string_view range, std::string_view lines) {
  const bool is_wide = unit_size(job_.input.encoding) > 1;
  if (!std::exchange(has_begun_, true)) {
    const std::string name = quoted_for_patch(name_);
    print_lines(is_wide ? fmt::format("Binary files {0} and {0} differ\n", name)
                        : fmt::format("--- {0}\n+++ {0}\n", name),
                ink::heading);
  }
  if (is_wide) return;
  print_lines(range, ink::separator);
  print_lines(lines, "");
}

void DiffPrinter::print_lines(std::string_view lines, std::string_view colour) {
  if (!escapes_ && !style_.coloured()) return job_.out.print(lines);
  for (std::string out; !lines.empty(); out.clear()) {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    const std::string_view own = !colour.empty()  ? colour
                                 : line[0] == '-' ? ink::removed
                                 : line[0] == '+' ? ink::added
                                                  : "";
    const std::string shown = escapes_ ? escaped(line) : std::string(line);
    own.empty() ? void(out = shown) : style_.paint(out, own, shown);
    job_.out.print(out += '\n');
    lines.remove_prefix(line.size() + 1);
  }
}

}  // namespace cli
