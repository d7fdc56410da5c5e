#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <map>
#include <occur/match.hpp>

#include "options/command.hpp"

namespace cli {
namespace {

/// CLI11 would split an operand such as "[a,b]" as a list, so operands are taken as its leftovers.
/// Those also hold the flags that it does not know, and the "--" that ends flags.
Operands operands_among(Operands leftovers) {
  const auto end_of_flags = std::ranges::find(leftovers, "--");
  const auto unknown = std::find_if(leftovers.begin(), end_of_flags, [](const std::string& word) {
    return word.size() > 1 && word.front() == '-';
  });
  if (unknown != end_of_flags) throw UnknownOption{*unknown};
  if (end_of_flags != leftovers.end()) leftovers.erase(end_of_flags);
  return leftovers;
}

std::string spelling(const Flag& flag) {
  return flag.name.empty() ? std::string{'-', flag.letter} : fmt::format("--{}", flag.name);
}

}  // namespace

std::uint64_t parse_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    throw Failure("'{}' is not a whole number", text);
  }
  if (error != std::errc() || number > most)
    throw Failure("{} is past the limit of {}", text, most);
  if (number < least) throw Failure("must be at least {}", least);
  return number;
}

std::uint64_t parse_size(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const std::string unit = occur::fold_case(text.substr(digits));
  const std::size_t power = unit.empty() ? 0 : std::string_view("bkmgt").find(unit.front());
  if (digits == 0 || power == std::string_view::npos ||
      (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib")) {
    throw Failure("'{}' is not a size such as 500M or 8G", text);
  }
  return parse_number(text.substr(0, digits), 1, unlimited >> 10 * power) << 10 * power;
}

const std::string& only_operand(const Operands& operands, std::string_view name) {
  if (operands.empty()) throw UsageFailure("{} is missing", name);
  if (operands.size() > 1)
    throw UsageFailure("it takes one {}, so '{}' is too much", name, operands[1]);
  return operands.front();
}

Parsed parse(const Flags& flags, std::span<const std::string> arguments) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  const CLI::Option* const help = app.add_flag("--help");

  struct Use {
    const Flag* flag;
    std::size_t times = 0;
  };
  std::map<const CLI::Option*, Use> uses;
  for (const Flag& flag : flags) {
    std::string names = spelling(flag);
    if (flag.letter != 0 && !flag.name.empty()) names += std::string{',', '-', flag.letter};
    CLI::Option* const option = flag.value.empty()
                                    ? app.add_flag(names)->disable_flag_override()
                                    : app.add_option(names)->type_name(std::string(flag.value));
    uses[option->take_all()] = {&flag};
  }

  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    throw UsageFailure("{}", error.what());
  }
  if (help->count() > 0) return {.wants_help = true};

  Parsed parsed{.operands = operands_among(app.remaining())};
  for (const CLI::Option* const option : app.parse_order()) {
    Use& use = uses.at(option);
    try {
      use.flag->apply(option->results().at(use.times++));
    } catch (const Failure& failure) {
      throw UsageFailure("{}: {}", spelling(*use.flag), failure.text());
    }
  }
  return parsed;
}

}  // namespace cli
