// The flags that `find`, `count` and `lines` share.
#include <array>

#include "commands/search/search.hpp"
#include "options/style_flags.hpp"

namespace cli {

Flags Search::flags(Flags matching, Flags output, Flags more) {
  const Flags shared_output{
      {'m', "max-count", "N", "Stop after N results in each input.", stores_number(max_count_)},
      {'l', "files-with-matches", "", "Print only the paths that have a result.",
       sets(listing, Report::paths_with)},
      also_named("silent", {'q', "quiet", "", "Print nothing; exit with 0 at the first result.",
                            sets(quiet_)}),
      as_in_grep({'H', "with-filename", "", "Always print the path.", sets(with_paths, {true})}),
      as_in_grep({'h', "no-filename", "", "Never print the path.", sets(with_paths, {false})}),
      as_in_grep({0, "label", "NAME", "Print NAME as the path of standard input.", stores(label_)}),
      as_in_grep(null_flag(style)),
      colour_flag(style),
  };
  const Flags others{
      as_in_grep(
          {'F', "fixed-strings", "",
           "Give no hint that a pattern looks like a regular expression. Patterns are always fixed "
           "strings.",
           sets(means_fixed_strings_)}),
      no_op_flag('U', "binary", "Changes nothing: carriage returns are always kept."),
      no_op_flag(0, "line-buffered", "Changes nothing: results are printed whenever input pauses."),
      as_in_grep({'V', "version", "", "Print the version.", sets(wants_version_)}),
  };
  return join(section("Patterns", pattern_flags.flags(), std::move(matching)),
              section("Output", std::move(output), shared_output),
              section("JSON Lines", inputs.record_flags()), std::move(more),
              section("Files", inputs.file_flags(), grep_file_flags()),
              section("Decoding", inputs.decoding_flags(), inputs.irreversible_flags()),
              section("Other options", inputs.running_flags(), others));
}

Flags Search::grep_file_flags() {
  const auto directories = [this](const std::string& action) {
    using enum Selection::Directories;
    inputs.selection.directories =
        std::array{recurse, skip, read}.at(choice_among("recurse skip read", action));
    is_recursive_ = action == "recurse";
  };
  const auto devices = [this](const std::string& action) {
    inputs.selection.skips_devices = choice_among("read skip", action) == 1;
  };
  return {
      as_in_grep(
          {'r', "recursive", "",
           "Search the current directory if there is no PATH and nothing is piped in. A named "
           "directory is always searched recursively.",
           [directories](const std::string& /*none*/) { directories("recurse"); }}),
      as_in_grep({'a', "text", "",
                  "Search binary files as text. This is the default, and undoes -I.",
                  sets(inputs.decoding.skips_binaries, false)}),
      as_in_grep({'d', "directories", "ACTION",
                  "What to do if a PATH is a directory: recurse (the default), skip, or read, "
                  "which reports "
                  "an error as grep does.",
                  directories, "recurse skip read"}),
      as_in_grep({'D', "devices", "ACTION",
                  "What to do if a PATH is a pipe or a device: read (the default) or skip.",
                  devices, "read skip"}),
  };
}

}  // namespace cli
