// The one definition of a command and its flags. The parser, the help, the man page and the
// shells' completions are made from it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "failure.hpp"
#include "numbers.hpp"

namespace cli {

struct Flag {
  char letter;             // 0 if it has none; any_number for a word such as -3
  std::string_view name;   // without the dashes; empty if it has only a letter
  std::string_view value;  // what its value is called; empty for a switch
  std::string_view help;   // empty for a flag that is not listed
  /// Called in command-line order. A Failure is reported under the flag's name.
  std::function<void(const std::string& value)> apply;
  /// What a shell offers for the value, separated by spaces. For FILE it offers files.
  std::string_view choices;
  /// Another long name, such as grep's.
  std::string_view alias;
  /// If this is not empty, the flag's value is optional, and this is used when it is left out.
  std::string_view implicit_value;
  /// What to tell a user who gives a switch a value.
  std::string_view why_no_value;
  /// The heading under which the help lists it.
  std::string_view section = "Options";
  /// If this is not empty, --help only names the flag, on the line that starts with these words.
  std::string_view named_under;

  static constexpr char any_number = '0';
};

using Flags = std::vector<Flag>;
using Operands = std::vector<std::string>;

struct Example {
  std::string_view command;
  std::string_view effect;
};

struct Manual {
  std::string_view description;
  std::vector<Example> examples;
  /// The names of the flags that most people need, which the help lists first.
  std::vector<std::string_view> common_flags;
};

class Command {
 public:
  virtual ~Command() = default;
  [[nodiscard]] virtual Manual manual() const = 0;
  /// Returns the flags, which store their values in this object.
  virtual Flags flags() = 0;
  virtual Status run(Operands operands) = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view operands;
  std::string_view summary;
  std::unique_ptr<Command> (*make)();

  /// Returns the flags in the order of the help, with --help last. Their `apply` is empty, because
  /// the command that it would write to is gone.
  [[nodiscard]] Flags listed_flags() const;
};

template <class T>
auto sets(T& target, const T& value) {
  return [&target, value](const std::string& /*none*/) { target = value; };
}
inline auto sets(bool& target) { return sets(target, true); }

template <class T>
auto stores(T& target) {
  return [&target](const std::string& value) { target = value; };
}

/// For a file or field of which the command takes one. A second must not push the first out in
/// silence.
inline auto stores_once(std::optional<std::string>& target) {
  return [&target](const std::string& name) {
    if (target.value_or(name) != name)
      throw Failure("it takes one name, but was given '{}' and '{}'", *target, name);
    target = name;
  };
}

inline auto appends(std::vector<std::string>& target) {
  return [&target](const std::string& value) { target.push_back(value); };
}

/// Returns a switch that is accepted for compatibility with grep, and changes nothing.
inline Flag no_op_flag(char letter, std::string_view name, std::string_view help) {
  return {.letter = letter,
          .name = name,
          .help = help,
          .apply = [](const std::string& /*none*/) {},
          .named_under = "Accepted, but changing nothing"};
}

/// Marks a flag that few need but those who know it from grep. Only the man page describes it.
inline Flag as_in_grep(Flag flag) {
  flag.named_under = "As in grep";
  return flag;
}

inline Flag also_named(std::string_view alias, Flag flag) {
  flag.alias = alias;
  return flag;
}

/// Parses a number of bytes, with an optional K, M, G or T for a power of 1024.
std::uint64_t parse_size(std::string_view text);

/// Returns the index of `word` among the space-separated choices. Throws if it is not one of them.
std::size_t choice_among(std::string_view choices, std::string_view word);

/// Returns the operand, and throws unless there is exactly one. `name` is its name in the usage.
const std::string& only_operand(const Operands& operands, std::string_view name);

template <class T>
auto stores_number(T& target, std::uint64_t least = 0, std::uint64_t most = unlimited) {
  return
      [&target, least, most](const std::string& text) { target = parse_number(text, least, most); };
}

/// Concatenates lists of flags.
template <class... More>
Flags join(Flags flags, More... more) {
  (flags.insert(flags.end(), more.begin(), more.end()), ...);
  return flags;
}

/// Concatenates lists of flags, and puts them under one heading of the help.
template <class... More>
Flags section(std::string_view heading, Flags first, More... more) {
  Flags flags = join(std::move(first), std::move(more)...);
  for (Flag& flag : flags) flag.section = heading;
  return flags;
}

struct UnknownOption {
  std::string word;
};

struct Parsed {
  Operands operands;
  bool wants_help = false;
};

/// Applies the flags among the arguments, and returns the rest. Throws UnknownOption.
Parsed parse(const Flags& flags, std::span<const std::string> arguments);

}  // namespace cli
