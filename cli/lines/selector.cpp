#include "lines/selector.hpp"

#include "newlines.hpp"

namespace cli {
namespace {

occur::Finder finder_for(const PatternSet& patterns, occur::Options options, Selection selection) {
  options.mode = occur::Mode::leftmost_longest;  // nested patterns then cost nothing more
  if (selection.whole_lines) return occur::Finder::any_of({});
  return occur::Finder::any_of(patterns.all(), options);
}

}  // namespace

Selector::Selector(const PatternSet& patterns, occur::Options options, Selection selection)
    : patterns_(patterns),
      selection_(selection),
      finder_(finder_for(patterns, options, selection)) {}

bool Selector::is_listed(std::string_view line) const {
  if (!line.ends_with('\n')) return patterns_.contains(line);
  line.remove_suffix(1);
  return (line.ends_with('\r') && patterns_.contains(line.substr(0, line.size() - 1))) ||
         patterns_.contains(line);
}

std::vector<Line> Selector::select(std::string_view text, occur::Scan& scan) const {
  std::vector<Line> lines;
  std::size_t done = 0;
  const auto select_each_before = [&](std::size_t end, auto is_wanted) {
    while (done < end) {
      const Line line{done, line_end(text, done)};
      if (is_wanted(text.substr(line.begin, line.end - line.begin))) lines.push_back(line);
      done = line.end;
    }
  };
  const auto any = [](std::string_view /*line*/) { return true; };

  if (selection_.whole_lines) {
    select_each_before(
        text.size(), [&](std::string_view line) { return is_listed(line) != selection_.inverted; });
    return lines;
  }
  scan.start({.text = text});
  for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
    for (const occur::Match& match : batch) {
      if (match.start < done) continue;
      const Line line{line_start(text, done, match.start), line_end(text, match.end)};
      selection_.inverted ? select_each_before(line.begin, any) : lines.push_back(line);
      done = line.end;
    }
  }
  if (selection_.inverted) select_each_before(text.size(), any);
  return lines;
}

}  // namespace cli
