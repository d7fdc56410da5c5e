#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <occur/atomic_file.hpp>
#include <occur/version.hpp>

#include "commands/advice.hpp"
#include "commands/commands.hpp"
#include "options/help.hpp"
#include "output/console.hpp"
#include "output/write_all.hpp"
#include "steps.hpp"

namespace cli {
namespace {

using Arguments = std::span<const std::string>;

/// If a standard descriptor is closed, the next open() would reuse its number. Opening /dev/null in
/// the wrong direction holds the number, and still makes every use fail.
void occupy_standard_files() {
  for (const int file : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(file, F_GETFD) < 0) ::open("/dev/null", file == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

/// Under a limit on the address space, the usual 8 MiB of stack and 64 MiB of heap for each thread
/// would leave no room for the work.
void keep_threads_small() {
  pthread_attr_t attributes;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, std::size_t{1} << 20);
  ::pthread_setattr_default_np(&attributes);
  ::pthread_attr_destroy(&attributes);
  if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    ::mallopt(M_ARENA_MAX, 1);
}

/// Handles an exception that nothing can catch, as when a thread runs out of memory between inputs.
[[noreturn]] void exit_on_uncaught_exception() {
  occur::AtomicFile::abandon_all();
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    write_all(STDERR_FILENO, "occur: out of memory\n");
    std::_Exit(trouble);
  } catch (const std::exception& error) {
    console::message(error.what());
    std::_Exit(trouble);
  }
  std::abort();
}

Status print(const std::string& text) {
  console::print(text);
  return success;
}

Status run_command(const CommandEntry& entry, Arguments arguments) {
  try {
    const auto command = entry.make();
    Parsed parsed = parse(command->flags(), arguments);
    return parsed.wants_help ? print(help(entry)) : command->run(std::move(parsed.operands));
  } catch (const UnknownOption& option) {
    throw Failure("unknown option '{}' ({}); see 'occur {} --help'", option.word,
                  advice_on_option(entry, option.word), entry.name);
  } catch (const UsageFailure& failure) {
    throw Failure("{}; see 'occur {} --help'", failure.text(), entry.name);
  }
}

/// Whether the words are a command's name, or that of a family such as "index", and nothing more.
bool names_a_command(Arguments words) {
  const std::string start = fmt::format("{} ", fmt::join(words, " "));
  return std::ranges::any_of(commands, [&](const CommandEntry& entry) {
    return fmt::format("{} ", entry.name).starts_with(start);
  });
}

Status dispatch(std::vector<std::string> words) {
  std::ignore = occur::instruction_set();  // This throws if OCCUR_ISA is invalid.
  if (words.empty()) {
    write_all(STDERR_FILENO, overview(commands));
    return trouble;
  }
  if (words[0] == "--version" || words[0] == "-V") {
    return print(version_line());
  }
  if (words[0] == "--generate") {
    const std::string kind = words.size() == 2 ? words[1] : "";
    const std::string text = kind == "man" ? man_page(commands) : completions(kind, commands);
    if (text.empty()) throw Failure("--generate takes one of man, bash, zsh and fish");
    return print(text);
  }
  // With anything else on the line, -h is grep's flag for leaving out the path.
  if (words.back() == "-h" && names_a_command(Arguments(words).first(words.size() - 1)))
    words.back() = "--help";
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
  throw Failure("'{}' is not a command; {}", words[0], advice_on_command(words));
}

}  // namespace
}  // namespace cli

int main(int argc, char** argv) {
  using namespace cli;
  occupy_standard_files();
  keep_threads_small();
  // No local time is shown. Without a zone, libarchive would have it looked up for each member.
  ::setenv("TZ", "UTC0", /*replace=*/0);
  std::set_terminate(exit_on_uncaught_exception);
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, which is reported
  try {
    const Status status = dispatch({argv + std::min(argc, 1), argv + argc});
    console::flush();
    if (counts_steps && std::getenv("OCCUR_TEST_STEPS") != nullptr)
      console::message(fmt::format("{} steps", steps_taken.load()));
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
