#include "options/help.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <occur/version.hpp>

namespace cli {
namespace {

constexpr std::size_t page_width = 80;

/// Breaks the text at spaces. Its first line already stands `indent` columns in.
std::string wrapped(std::string_view text, std::size_t indent) {
  std::string out;
  while (text.size() > page_width - indent) {
    const std::size_t space = text.rfind(' ', page_width - indent);
    if (space == std::string_view::npos) break;
    out += fmt::format("{}\n{:{}}", text.substr(0, space), "", indent);
    text.remove_prefix(space + 1);
  }
  return fmt::format("{}{}\n", out, text);
}

std::string row(std::string_view term, std::string_view meaning, std::size_t column) {
  const std::string head = term.size() + 4 <= column ? fmt::format("  {:{}}", term, column - 2)
                                                     : fmt::format("  {}\n{:{}}", term, "", column);
  return head + wrapped(meaning, column);
}

/// Returns " N" for a flag that takes N, and "[=N]" if that may be left out.
std::string value_of(const Flag& flag) {
  if (flag.value.empty()) return "";
  return flag.implicit_value.empty() ? fmt::format(" {}", flag.value)
                                     : fmt::format("[={}]", flag.value);
}

std::string described_flags(const Flags& flags) {
  std::string out;
  for (std::string_view heading; const Flag& flag : flags) {
    if (!flag.named_under.empty()) continue;
    if (flag.section != heading) out += fmt::format("\n{}:\n", heading = flag.section);
    const std::string letter = flag.letter == 0 ? "    " : fmt::format("-{}, ", flag.letter);
    out += row(fmt::format("{}--{}{}", letter, flag.name, value_of(flag)), flag.help, 28);
  }
  return out;
}

std::string named_flags(const Flags& flags) {
  std::map<std::string_view, std::string, std::greater<>> lines;
  for (const Flag& flag : flags) {
    if (flag.named_under.empty()) continue;
    lines[flag.named_under] +=
        flag.letter == 0 ? fmt::format(" --{}", flag.name) : fmt::format(" -{}", flag.letter);
  }
  std::string out;
  for (const auto& [start, names] : lines) out += wrapped(fmt::format("{}:{}", start, names), 0);
  return out;
}

}  // namespace

Flags CommandEntry::listed_flags() const {
  const auto command = make();
  Flags others = command->flags();
  std::erase_if(others, [](const Flag& flag) { return flag.help.empty(); });
  others.push_back({.name = "help",
                    .help = "Print this help, as -h alone does.",
                    .section = others.empty() ? "Options" : others.back().section});
  for (Flag& flag : others) flag.apply = {};
  Flags common;
  for (const std::string_view common_name : command->manual().common_flags) {
    const auto flag = std::ranges::find(others, common_name, &Flag::name);
    assert(flag != others.end());
    common.push_back(*flag);
    others.erase(flag);
  }
  return join(section("Common options", common), others);
}

std::string version_line() {
  return fmt::format("occur {} ({})\n", occur::version(), occur::instruction_set());
}

std::string long_form(const Flag& flag) {
  std::string out = fmt::format("--{}", flag.name);
  if (!flag.alias.empty()) out += fmt::format(", --{}", flag.alias);
  return out + value_of(flag);
}

std::string overview(std::span<const CommandEntry> commands) {
  std::string out = fmt::format("occur: {}\n\nExamples:\n", tagline);
  for (const CommandEntry& entry : commands)
    out += fmt::format("  {}\n", entry.make()->manual().examples.front().command);
  out += "\nCommands:\n";
  for (const CommandEntry& entry : commands)
    out += row(fmt::format("{} {}", entry.name, entry.operands), entry.summary, 32);
  return out +
         "\n'occur COMMAND --help' lists a command's options. 'occur --version' names the\n"
         "version and the instruction set in use. 'occur --generate man|bash|zsh|fish'\n"
         "prints the man page or a shell's completions.\n";
}

std::string help(const CommandEntry& entry) {
  const Manual manual = entry.make()->manual();
  std::string out = fmt::format("Usage: occur {} [OPTIONS] {}\n\n{}", entry.name, entry.operands,
                                wrapped(manual.description, 0));
  out += "\nExamples:\n";
  for (const Example& example : manual.examples) {
    out += fmt::format("  {}\n      {}", example.command, wrapped(example.effect, 6));
  }
  const Flags flags = entry.listed_flags();
  return fmt::format("{}{}\n{}The details: man occur, or occur --generate man | man -l -\n", out,
                     described_flags(flags), named_flags(flags));
}

}  // namespace cli
