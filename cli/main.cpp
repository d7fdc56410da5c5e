#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <occur/version.hpp>

#include "commands/commands.hpp"
#include "options/help.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

using Arguments = std::span<const std::string>;

/// A closed standard file would be taken by the next one opened. This keeps it failing instead.
void occupy_standard_files() {
  for (const int file : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(file, F_GETFD) < 0) ::open("/dev/null", file == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

Status print(const std::string& text) {
  console::print(text);
  return success;
}

std::string advice_for(const std::string& option) {
  for (const CommandEntry& entry : commands) {
    for (const Flag& flag : entry.listed_flags()) {
      if (option[1] == flag.letter ||
          option.substr(0, option.find('=')) == fmt::format("--{}", flag.name)) {
        return fmt::format("'occur {}' has it; ", entry.name);
      }
    }
  }
  return "";
}

Status run_command(const CommandEntry& entry, Arguments arguments) {
  try {
    const auto command = entry.make();
    Parsed parsed = parse(command->flags(), arguments);
    return parsed.wants_help ? print(help(entry)) : command->run(std::move(parsed.operands));
  } catch (const UnknownOption& option) {
    throw Failure(
        "unknown option '{}' ({}put -- before an operand that starts with a dash); see 'occur {} "
        "--help'",
        option.word, advice_for(option.word), entry.name);
  } catch (const UsageFailure& failure) {
    throw Failure("{}; see 'occur {} --help'", failure.text(), entry.name);
  }
}

/// As a shell would need it.
std::string quoted(const std::string& word) {
  if (!word.empty() && word.find_first_of(" \t\"'\\$&|;<>()*?[]{}#`!") == std::string::npos)
    return word;
  std::string out = "'";
  for (const char byte : word) out += byte == '\'' ? std::string(R"('\'')") : std::string(1, byte);
  return out + "'";
}

Status dispatch(std::vector<std::string> words) {
  const std::string_view instruction_set = occur::instruction_set();
  if (words.empty()) {
    console::write_all(STDERR_FILENO, overview(commands));
    return trouble;
  }
  if (words[0] == "--version" || words[0] == "-V") {
    return print(fmt::format("occur {} ({})\n", occur::version(), instruction_set));
  }
  if (words[0] == "--generate") {
    const std::string kind = words.size() == 2 ? words[1] : "";
    const std::string text = kind == "man" ? man_page(commands) : completions(kind, commands);
    if (text.empty()) throw Failure("--generate takes one of man, bash, zsh and fish");
    return print(text);
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    if (words.size() == 1) return print(overview(commands));
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  for (const CommandEntry& entry : commands) {
    if (entry.name == words[0]) return run_command(entry, Arguments(words).subspan(1));
  }
  std::vector<CommandEntry> family;
  for (const CommandEntry& entry : commands) {
    if (words.size() > 1 && entry.name == words[0] + ' ' + words[1])
      return run_command(entry, Arguments(words).subspan(2));
    if (entry.name.starts_with(words[0] + ' ')) family.push_back(entry);
  }
  if (!family.empty()) {
    if (words.back() == "--help") return print(overview(family));
    std::vector<std::string_view> names;
    std::ranges::transform(family, std::back_inserter(names), &CommandEntry::name);
    throw Failure("use one of: {}; see 'occur {} --help'", fmt::join(names, ", "), words[0]);
  }
  std::string suggestion = "occur find";
  for (const std::string& word : words) (suggestion += ' ') += quoted(word);
  throw Failure("'{}' is not a command; to search, run: {}", words[0], suggestion);
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  using namespace cli;
  occupy_standard_files();
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, which is reported
  try {
    const Status status = dispatch({argv + std::min(argc, 1), argv + argc});
    console::flush();
    return status;
  } catch (const Failure& failure) {
    console::message(failure.text());
  } catch (const std::bad_alloc&) {
    console::message("out of memory");
  } catch (const std::exception& error) {
    console::message(error.what());
  }
  return trouble;
}
