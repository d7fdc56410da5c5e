#include <cassert>

#include "commands/commands.hpp"
#include "commands/search/occurrences.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

class Counter final : public MatchSink {
 public:
  Counter(const Search& search, Detail detail) : search_(search), detail_(detail) {}

  [[nodiscard]] Needs needs() const override { return {detail_}; }

  occur::Cursor take(const BlockMatches& matches, Draft& draft) const override {
    Matcher& matcher = matches.matcher;
    if (detail_ != Detail::count_of_each_pattern) {
      draft.count = std::min(matcher.count(), matches.most);
    } else if (matcher.can_tally() && matches.most == unlimited) {
      // A tally cannot be undone, so this draft must never be dropped. A search with overlaps drops
      // a draft only after a pause in the input, and `count` does not ask for pauses.
      assert(matches.block.ending != Ending::paused);
      draft.count = matcher.tally();
    } else {
      list_patterns(matcher, matches.most, draft);
    }
    return matcher.cursor();
  }

  [[nodiscard]] std::string summary(Origin origin, std::uint64_t count) const override {
    if (detail_ != Detail::count_of_each_input || (count == 0 && origin.is_one_of_several))
      return "";
    const bool has_path = search_.prints_path(origin.is_one_of_several);
    return fmt::format("{}{}\n", has_path ? search_.style.path(origin.name) : "", count);
  }

 private:
  static void list_patterns(Matcher& matcher, std::uint64_t left, Draft& draft) {
    for (auto batch = matcher.next(); !batch.empty() && left > 0; batch = matcher.next()) {
      batch = batch.first(std::min<std::uint64_t>(batch.size(), left));
      for (const occur::Match& match : batch) draft.patterns.push_back(match.pattern);
      left -= batch.size();
      draft.count += batch.size();
      draft.commit_if_full();
    }
  }

  const Search& search_;
  Detail detail_;
};

class Count final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints how often PATTERN occurs: occurrences, not lines, and overlapping ones too. For "
        "several inputs it prints PATH:N for each input with a match. Exits with 0 if it found "
        "any, 1 if not, and 2 after an error.",
        {
            {"occur count ERROR server.log", "The number of occurrences in one file."},
            {"occur count --total --no-overlap TATA a.txt b.txt", "The sum, without overlaps."},
            {"occur count --by-pattern -iw -f words.txt books/",
             "How often each word of a list occurs."},
        },
        {"ignore-case", "whole-words", "pattern", "file", "fold", "field", "total", "by-pattern",
         "no-overlap", "include", "gitignore"}};
  }

  Flags flags() override {
    return occurrences_.flags({
        {0, "total", "", "Print only the sum over all inputs.", sets(prints_total_)},
        {0, "by-pattern", "", "Print N<tab>PATTERN for each, over all inputs.", sets(by_pattern_)},
    });
  }

  Status run(Operands operands) override {
    if (search_.answers_version()) return success;
    occurrences_.take_patterns(operands);
    if (prints_total_ && by_pattern_)
      throw UsageFailure("--total and --by-pattern exclude each other");
    if ((prints_total_ || by_pattern_) && search_.with_paths == true)
      search_.note_idle_flag("-H", "with --total or --by-pattern, which sum over all inputs");
    using enum MatchSink::Detail;
    occurrences_.feed(Counter(search_, by_pattern_     ? count_of_each_pattern
                                       : prints_total_ ? total
                                                       : count_of_each_input),
                      std::move(operands));
    if (!search_.needs_only_yes_or_no()) {
      if (prints_total_) console::print(fmt::format("{}\n", occurrences_.total()));
      if (by_pattern_) print_counts();
    }
    return search_.conclude(occurrences_.total() > 0);
  }

 private:
  void print_counts() const {
    const PatternSet& patterns = search_.patterns;
    const auto print = [&](std::size_t number, std::string_view name) {
      std::string line = fmt::format("{}\t", occurrences_.count_of(number));
      const bool is_bytes =
          search_.pattern_flags.notation == Notation::hex && patterns.mask_of(number).empty();
      (is_bytes ? append_hex : append_escaped)(line, name);
      console::print(line += '\n');
    };
    auto alias = patterns.aliases().begin();
    for (std::size_t number = 0; number < patterns.size(); ++number) {
      print(number, patterns.name_of(number));
      for (; alias != patterns.aliases().end() && alias->listed_after == number + 1; ++alias)
        print(alias->number, alias->name);
    }
  }

  Search search_;
  OccurrenceSearch occurrences_{search_};
  bool prints_total_ = false;
  bool by_pattern_ = false;
};

}  // namespace

std::unique_ptr<Command> make_count() { return std::make_unique<Count>(); }

}  // namespace cli
