#include "output/style.hpp"

#include <unistd.h>

#include <cstdlib>

#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

bool colour_by_default() {
  const char* const refused = std::getenv("NO_COLOR");
  return (refused == nullptr || *refused == '\0') && console::is_terminal(STDOUT_FILENO);
}

}  // namespace

Style::Style() : coloured_(colour_by_default()) {}

Flag Style::colour_flag() {
  return {0,
          "color",
          "WHEN",
          "Colour always, never, or auto: on a terminal, unless NO_COLOR is set.",
          [this](const std::string& when) {
            if (when != "always" && when != "never" && when != "auto") {
              throw Failure("'{}' is not always, never or auto", when);
            }
            coloured_ = when == "auto" ? colour_by_default() : when == "always";
          },
          "always never auto"};
}

Flag Style::null_flag() {
  return {'Z', "null", "", "Print paths unescaped, with a NUL after each.", sets(null_)};
}

std::string Style::path(std::string_view name, char mark) const {
  std::string out;
  paint(out, ink::path, null_ ? std::string(name) : escaped(name));
  if (null_ || mark == '\n') return out + (null_ ? '\0' : mark);
  separator(out, mark);
  return out;
}

std::string amount(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

}  // namespace cli
