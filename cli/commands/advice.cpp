#include "commands/advice.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "commands/commands.hpp"
#include "strings.hpp"

namespace cli {
namespace {

struct Advice {
  /// Flags of grep, ripgrep or sed, with spaces around each.
  std::string_view foreign_flags;
  std::string_view text;
  /// If this is not empty, the advice is given only for a command that has this flag.
  std::string_view needed_flag;
};

constexpr std::string_view regex_flags =
    " -E -G -P -X --extended-regexp --basic-regexp --perl-regexp --pcre2 --engine "
    "--regex --use-regexp --multiline-dotall --no-unicode --crlf ";

/// The first entry that names the unknown flag and suits the command is given.
constexpr auto all_advice = std::to_array<Advice>({
    {regex_flags, "occur has no regular expressions; for one of several strings, give -e for each",
     "--pattern"},
    {regex_flags, "occur has no regular expressions; for several strings, list them with --pairs",
     "--pairs"},
    {regex_flags, "occur has no regular expressions"},
    {" --max-mismatch --max-mismatches --mismatch --mismatches --max-errors --fuzzy --approximate ",
     "occur is exact, and allows no mismatches; ? in --hex and N in --degenerate leave a position "
     "open"},
    {" -g --glob ", "use --include, --exclude or --exclude-dir", "--include"},
    {" --iglob ", "case counts in a glob, so write both, as in --include '*.[cC]'", "--include"},
    {" -t --type --type-not --type-add --type-list ",
     "choose files by name, as in --include '*.{c,h}'", "--include"},
    {" -u --unrestricted --hidden --no-ignore --no-ignore-vcs --no-ignore-dot "
     "--no-ignore-parent --no-ignore-global --no-require-git ",
     "occur reads hidden and ignored files anyway, unless it is given --gitignore", "--gitignore"},
    {" -. --backup ", "it makes no backup, so copy the files and use --in-place", "--in-place"},
    {" -. ", "hidden files are read anyway"},
    {" --ignore-file --ignore --no-hidden ", "use --gitignore, --exclude or --exclude-from",
     "--gitignore"},
    {" -S --smart-case --case-sensitive ", "case counts unless --ignore-case is given",
     "--ignore-case"},
    {" --search-zip ",
     "gzip, zstd, xz and bzip2 are opened anyway, and --archives opens the others", "--archives"},
    {" --search-zip ", "--recompress rewrites gzip, zstd, xz and bzip2 files", "--recompress"},
    {" --follow ", "-R follows symbolic links", "-R"},
    {" --maxdepth ", "use --max-depth", "--max-depth"},
    {" --multiline ", "--escapes takes \\n in a pattern", "--pairs"},
    {" --multiline ", "'occur find --escapes' takes \\n in a pattern"},
    {" --column --vimgrep ", "'occur find' prints each match's line and column"},
    {" --count-matches --stats ", "'occur count' counts occurrences"},
    {" --replace --passthru --passthrough ", "use 'occur replace OLD NEW'"},
    {" -M --max-columns --max-columns-preview --trim ", "'occur find --around N' cuts long lines"},
    {" -N --no-line-number ", "only 'occur lines -n' and 'occur find' print line numbers"},
    {" -p --pretty --heading --no-heading --colors ",
     "each result is one line; --color=always colours it", "--color"},
    {" --context-separator --no-context-separator ",
     "use --group-separator or --no-group-separator", "--group-separator"},
    {" --sort --sortr --sort-files ", "results always come in the order of their paths"},
    {" --files --max-filesize --one-file-system ",
     "list the files with find(1), and give the list to --files-from", "--files-from"},
    {" --include-zero ", "'occur lines -c' prints zeros"},
    {" --pre --pre-glob ", "pipe the other program's output into occur"},
    {" --mmap --no-mmap --block-buffered --no-config --unix-byte-offsets ",
     "occur has no such setting; leave it out"},
});

bool has_flag(const CommandEntry& command, std::string_view name) {
  return std::ranges::any_of(command.listed_flags(), [&](const Flag& flag) {
    return name == std::string{'-', flag.letter} || name == fmt::format("--{}", flag.name);
  });
}

/// What users of other tools type for a command.
constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"search", "find"},
    {"match", "find"},
    {"locate", "find"},
    {"grep", "lines"},
    {"rg", "lines"},
    {"sed", "replace"},
    {"sub", "replace"},
});

/// Quotes the word if a shell would need that.
std::string quoted(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\"'\\$&|;<>()*?[]{}#`!") == std::string::npos)
    return word;
  std::string out = "'";
  for (const char byte : word) out += byte == '\'' ? std::string(R"('\'')") : std::string(1, byte);
  return out + "'";
}

/// Whether one letter was left out, added or changed, or two were swapped.
bool is_typo_of(std::string_view typed, std::string_view meant) {
  const auto [a, b] = std::ranges::mismatch(typed, meant);
  typed = {a, typed.end()};
  meant = {b, meant.end()};
  const auto after = [](std::string_view text, std::size_t size) {
    return text.substr(std::min(size, text.size()));
  };
  return after(typed, 1) == meant || typed == after(meant, 1) ||
         after(typed, 1) == after(meant, 1) ||
         (after(typed, 2) == after(meant, 2) && std::ranges::is_permutation(typed, meant));
}

std::string_view command_meant_by(std::string_view word) {
  for (const auto& [synonym, command] : synonyms) {
    if (word == synonym) return command;
  }
  for (const CommandEntry& entry : commands) {
    const std::string_view name = entry.name.substr(0, entry.name.find(' '));
    if (is_typo_of(word, name)) return name;
  }
  return "";
}

}  // namespace

std::string advice_on_option(const CommandEntry& command, const std::string& option) {
  const std::string name = option.substr(0, option.find('='));
  for (const CommandEntry& other : commands) {
    if (has_flag(other, name))
      return fmt::format("'occur {}' has it; put -- before an operand that starts with a dash",
                         other.name);
  }
  for (const Advice& advice : all_advice) {
    if (contains(advice.foreign_flags, fmt::format(" {} ", name)) &&
        (advice.needed_flag.empty() || has_flag(command, advice.needed_flag)))
      return std::string(advice.text);
  }
  return "put -- before an operand that starts with a dash";
}

std::string advice_on_command(std::span<const std::string> words) {
  // If a path comes next, the first word is more likely the pattern.
  const bool is_pattern = words.size() == 2 && ::access(words[1].c_str(), F_OK) == 0;
  const std::string_view meant = words.size() == 1 || is_pattern ? "" : command_meant_by(words[0]);
  std::string line = fmt::format("occur {}", meant.empty() ? "find" : meant);
  for (const std::string& word : words.subspan(meant.empty() ? 0 : 1))
    (line += ' ') += quoted(word);
  return fmt::format("{}: {}", meant.empty() ? "to search, run" : "perhaps you meant", line);
}

}  // namespace cli
