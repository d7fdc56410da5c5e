#pragma once

#include "options/command.hpp"
#include "output/style.hpp"

namespace cli {

inline Flag colour_flag(Style& style) {
  const auto apply = [&style](const std::string& when) {
    if (when != "always" && when != "never" && when != "auto") {
      throw Failure("'{}' is not always, never or auto", when);
    }
    style.colour(when == "auto" ? std::nullopt : std::optional(when == "always"));
  };
  return {.name = "color",
          .value = "WHEN",
          .help = "always, never, or by default auto: on a terminal.",
          .apply = apply,
          .choices = "always never auto",
          .alias = "colour",
          .implicit_value = "auto"};
}

inline Flag null_flag(Style& style) {
  return {'Z', "null", "", "Print paths unescaped, with a NUL after each.",
          [&style](const std::string& /*none*/) { style.end_paths_with_nul(); }};
}

}  // namespace cli
