#include <fmt/ranges.h>

#include <occur/borders.hpp>

#include "commands/commands.hpp"
#include "commands/explain/grid.hpp"
#include "input/whole.hpp"
#include "options/style_flags.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

constexpr std::size_t largest_file = std::size_t{512} << 20;
constexpr std::size_t longest_table = 2000;

/// Returns the border lengths, longest first. occur::borders would compute the table again, with
/// entries of twice the size.
Table borders_of(const Table& table) {
  Table lengths;
  for (std::uint32_t length = table.back(); length > 0; length = table[length - 1]) {
    lengths.push_back(length);
  }
  return lengths;
}

/// Border lengths form a few arithmetic progressions, so a long one is printed as its ends and
/// step.
std::string lengths_in_words(std::span<const std::uint32_t> lengths) {
  constexpr std::size_t longest_listed = 20;
  std::vector<std::string> parts;
  while (!lengths.empty()) {
    std::size_t run = 1;
    while (run < lengths.size() && lengths[run - 1] - lengths[run] == lengths[0] - lengths[1])
      ++run;
    if (run <= longest_listed) run = 1;
    parts.push_back(run == 1 ? std::to_string(lengths[0])
                             : fmt::format("{} down to {} in steps of {}", lengths[0],
                                           lengths[run - 1], lengths[0] - lengths[1]));
    lengths = lengths.subspan(run);
  }
  return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ", "));
}

void print_json_numbers(std::span<const std::uint32_t> numbers) {
  while (!numbers.empty()) {
    const auto some = numbers.first(std::min<std::size_t>(numbers.size(), 8192));
    numbers = numbers.subspan(some.size());
    console::print(fmt::format("{}{}", fmt::join(some, ","), numbers.empty() ? "" : ","));
  }
}

class Borders final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints the prefix function of STRING, its borders (the proper prefixes that are also "
        "suffixes), its smallest period, and whether it is a shorter string repeated. A file of "
        "over 2000 characters gets no table, except in JSON; the limit is 512 MiB.",
        {
            {"occur borders ababaca", "Check a table that you worked by hand."},
            {"occur borders --whole-file signal.txt", "The period of a file's content."},
        }};
  }

  Flags flags() override {
    return join(
        counting_.flags(),
        Flags{
            {0, "whole-file", "FILE",
             "Use the content of FILE as STRING, including any final newline.", stores(file_)},
            {0, "json", "", "Print JSON with prefix_function, borders, period and repetitions.",
             sets(json_)},
            colour_flag(style_),
        });
  }

  Status run(Operands operands) override {
    if (operands.size() != (file_ ? 0U : 1U))
      throw UsageFailure("give one string, or --whole-file");
    const Symbols symbols = counting_.symbols(file_ ? read_file() : operands[0]);
    if (symbols.empty()) throw Failure("the {} is empty", file_ ? "file" : "string");
    const Table table = occur::prefix_function<std::uint32_t>(symbols);
    const Table borders = borders_of(table);
    const std::size_t size = symbols.size();
    const std::size_t period = size - table.back();
    const std::size_t repetitions = size % period == 0 ? size / period : 1;

    if (json_) {
      console::print(R"({"prefix_function":[)");
      print_json_numbers(table);
      console::print(R"(],"borders":[)");
      print_json_numbers(borders);
      console::print(fmt::format(R"(],"period":{},"repetitions":{}}})"
                                 "\n",
                                 period, repetitions));
      return success;
    }
    if (!file_ || size <= longest_table)
      console::print(draw_table(symbols, table, counting_, style_) + '\n');
    console::print(fmt::format("length      {}\nborders     {}\nperiod      {}\nrepetition  {}\n",
                               amount(size, counting_.unit()), lengths_in_words(borders), period,
                               repetitions == 1
                                   ? "no"
                                   : fmt::format("yes, {} times the first {}", repetitions,
                                                 amount(period, counting_.unit()))));
    return success;
  }

 private:
  [[nodiscard]] std::string read_file() const {
    return naming(display_name(*file_), [&] {
      Input input = open_input({*file_}, {.raw = counting_.bytes});
      return read_whole(input, largest_file);
    });
  }

  Counting counting_;
  Style style_;
  std::optional<std::string> file_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_borders() { return std::make_unique<Borders>(); }

}  // namespace cli
