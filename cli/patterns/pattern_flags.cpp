#include "patterns/pattern_flags.hpp"

#include <algorithm>
#include <stdexcept>

#include "input/stages/file.hpp"
#include "input/stages/normalize.hpp"
#include "newlines.hpp"
#include "patterns/list_file.hpp"
#include "patterns/motifs.hpp"
#include "strings.hpp"

namespace cli {

Flag whole_words_flag(occur::Options& options) {
  return also_named("word-regexp",
                    {'w', "whole-words", "", "Take only matches that are whole words.",
                     sets(options.whole_words)});
}

Flag ignore_case_flag(occur::Options& options, char letter) {
  return {letter, "ignore-case", "", "Ignore case, in any script. See also --fold.",
          sets(options.ignore_case)};
}

Flag fold_flag(occur::Options& options) {
  const auto add = [&options](const std::string& names) {
    try {
      options.fold |= occur::fold_named(names);
    } catch (const std::invalid_argument& error) {
      throw Failure("{}", error.what());
    }
  };
  return {0,
          "fold",
          "LIST",
          "Match text as people read it. LIST has any of case, accents, forms and space, with "
          "commas; or all.",
          add,
          "case accents forms space all"};
}

Flags PatternFlags::flags() {
  const auto gives = [this](bool is_file) {
    return [this, is_file](const std::string& value) { given_.push_back({value, is_file}); };
  };
  return join(
      Flags{
          also_named("regexp", {'e', "pattern", "PATTERN",
                                "Add a pattern. Every operand is then a path.", gives(false)}),
          {'f', "file", "FILE", "Add each line of FILE that is not blank, likewise.", gives(true)},
          ignore_case_flag(options, 'i'),
          {'y', "", "", "", sets(options.ignore_case)},
          as_in_grep(
              {0, "no-ignore-case", "", "Undo an earlier -i.", sets(options.ignore_case, false)}),
          fold_flag(options),
          whole_words_flag(options),
          also_flag(also),
      },
      notation_flags(notation));
}

Flag PatternFlags::no_overlap_flag() {
  return {0, "no-overlap", "", "Take the leftmost, longest match; go on behind it.",
          sets(options.mode, occur::Mode::leftmost_longest)};
}

void check_fold(occur::Fold fold, const Decoding& decoding) {
  if (fold != occur::Fold::none && decoding.fasta)
    throw UsageFailure("--fold does not go with --fasta, which ignores case and line wraps anyway");
  if (fold != occur::Fold::none && decoding.normalizes)
    throw UsageFailure("--fold does all that --normalize does, so leave that out");
}

PatternSet PatternFlags::take(Operands& operands, const Decoding& decoding) const {
  check_fold(options.fold, decoding);
  PatternSet patterns(options);
  const auto add = [&](const Pattern& pattern) {
    if (decoding.fasta) check_motif(pattern.bytes);
    decoding.normalizes ? patterns.add(normalized(pattern.bytes)) : patterns.add(pattern);
  };
  if (given_.empty()) {
    if (operands.empty()) throw UsageFailure("a pattern is missing");
    add(decode(operands.front(), notation));
    operands.erase(operands.begin());
  }
  for (const Given& given : given_) {
    if (!given.is_file) {
      add(decode(given.value, notation));
    } else if (ListFile list(given.value, notation); decoding.fasta && is_fasta_list(list.text())) {
      naming(display_name(given.value), [&] { add_fasta_motifs(list.text(), patterns); });
    } else {
      patterns.expect(count_lines(list.text()));
      list.each_line(
          [&](std::string_view line) { add(list.entry(decoding.fasta ? trimmed(line) : line)); });
    }
  }
  check_forms(also, patterns, options, decoding);
  return patterns;
}

bool PatternFlags::reads_standard_input() const {
  return std::ranges::any_of(
      given_, [](const Given& given) { return given.is_file && given.value == standard_input; });
}

}  // namespace cli
