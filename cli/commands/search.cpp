#include "commands/search.hpp"

#include <cstdlib>

#include "output/console.hpp"
#include "run/relay.hpp"

namespace cli {

Flags SearchCommand::pattern_flags() {
  const auto notation = [this](Notation chosen) {
    return [this, chosen](const std::string& /*none*/) {
      if (notation_ != Notation::plain && notation_ != chosen) {
        throw Failure("--hex and --escapes exclude each other");
      }
      notation_ = chosen;
    };
  };
  return {
      {0, "hex", "", "Patterns are hex bytes; spaces and 0x are allowed.", notation(Notation::hex)},
      {0, "escapes", "", R"(Patterns may use \n \r \t \0 \\ and \xNN.)",
       notation(Notation::escapes)},
  };
}

Flags SearchCommand::overlap_flags() {
  return {{0, "no-overlap", "", "Take the leftmost, longest match, and go on from its end.",
           sets(options_.mode, occur::Mode::leftmost_longest)}};
}

Flags SearchCommand::input_flags() {
  const auto ignore = [](const std::string& /*none*/) {};
  return {
      {'j', "threads", "N", "Use N threads, within one file too. The default is every core.",
       stores_number(threads_, 1, 1024)},
      {'r', "recursive", "", "Accepted as in grep; always so.", ignore},
      {'F', "fixed-strings", "", "Accepted as in grep; always so.", ignore},
      {'a', "text", "", "Accepted as in grep; always so.", ignore},
  };
}

Flags SearchCommand::output_flags() {
  return {
      {'m', "max-count", "N", "Stop after N results in each input.", stores_number(max_count_)},
      {'l', "files-with-matches", "", "Print only the paths that have a result.",
       sets(lists_paths_)},
      {'q', "quiet", "", "Print nothing; exit with 0 at the first result.", sets(quiet_)},
      {'H', "with-filename", "", "Always print the path.", sets(with_paths_, {true})},
      {'h', "no-filename", "", "Never print the path.", sets(with_paths_, {false})},
      style_.null_flag(),
      style_.colour_flag(),
  };
}

std::uint64_t SearchCommand::count_matches(Job& job, std::uint64_t most) {
  if (most == 0) return 0;
  const BlockRule rule{.margin = finder().margin(), .live = most != unlimited};
  Relay relay(job.input, rule, options_.mode);
  std::uint64_t total = 0;
  job.each_block(rule, [&](const Block& block, Turn& turn, Workspace& workspace) {
    occur::Scan& scan = workspace.scan(finder());
    relay.search(block, turn, scan, [&](const occur::Window& /*window*/, auto claim) {
      const std::uint64_t count = scan.count();
      claim();
      total += std::min(count, most - total);
      if (total == most) turn.stop();
      return scan.rest();
    });
  });
  return total;
}

Status SearchCommand::run(Operands operands) {
  if (operands.empty()) throw UsageFailure("a pattern is missing");
  pattern_ = decode(operands.front(), notation_);
  operands.erase(operands.begin());
  finder_.emplace(pattern_, options_);

  Paths paths(std::move(operands));
  several_inputs_ = paths.are_several();
  prepare();
  Runner runner(threads_);
  std::atomic<bool> found = false;
  runner.run(paths, [&](Job& job) {
    if (!search(job)) return;
    if (quiet_) std::_Exit(success);  // other threads may be waiting for input that never comes
    if (lists_paths_) job.out.print(style_.path(job.input.name, '\n'));
    found = true;
  });
  finish(runner);
  if (runner.failed()) return trouble;
  return found ? success : nothing_found;
}

}  // namespace cli
