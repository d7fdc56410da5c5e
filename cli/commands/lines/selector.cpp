#include "commands/lines/selector.hpp"

#include <algorithm>
#include <cassert>

#include "newlines.hpp"

namespace cli {
namespace {

void each_line(std::string_view text, char end, auto on_line) {
  for (Line line{0, 0}; line.end < text.size();) {
    line = {line.end, line_end(text, line.end, end)};
    on_line(line, text.substr(line.begin, line.end - line.begin));
  }
}

std::vector<Line> lines_with_a_match(std::string_view text, char end, occur::Searcher& searcher) {
  std::vector<Line> lines;
  std::size_t done = 0;
  searcher.start(text);
  for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next()) {
    for (const occur::Match& match : batch) {
      if (match.start < done) continue;
      done = lines
                 .emplace_back(
                     Line{line_start(text, done, match.start, end), line_end(text, match.end, end)})
                 .end;
    }
  }
  return lines;
}

/// A line end is white space, so a fold of spaces could match across it. Each line is therefore a
/// row, and so is each line end.
std::vector<Line> lines_with_a_match_within(std::string_view text, const occur::Finder& finder) {
  std::vector<Line> lines;
  std::vector<std::int64_t> bounds{0};
  each_line(text, '\n', [&](Line line, std::string_view bytes) {
    const std::size_t end_size = bytes.ends_with("\r\n") ? 2 : bytes.ends_with('\n') ? 1 : 0;
    bounds.push_back(static_cast<std::int64_t>(line.end - end_size));
    bounds.push_back(static_cast<std::int64_t>(line.end));
  });
  const std::vector<std::uint8_t> marks = finder.contains_rows({text, bounds});
  for (std::size_t row = 0; row < marks.size(); row += 2) {
    if (marks[row] != 0)
      lines.push_back(
          {static_cast<std::size_t>(bounds[row]), static_cast<std::size_t>(bounds[row + 2])});
  }
  return lines;
}

std::optional<ShortPatterns> shortcut_for(const PatternSet& patterns, occur::Options options,
                                          LineChoice choice) {
  constexpr std::size_t fewest = 3000;  // With fewer patterns, a Finder is faster than the table.
  if (patterns.size() < fewest || options.whole_words || options.fold != occur::Fold::none ||
      choice.whole_lines || choice.line_end != '\n' || choice.are_records)
    return std::nullopt;
  ShortPatterns found(patterns, options.ignore_case);
  return found.exist() ? std::optional(std::move(found)) : std::nullopt;
}

}  // namespace

bool is_listed_value(const PatternSet& patterns, const Records& records, std::size_t value) {
  const std::string_view text = records.text_of(value);
  return patterns.contains(text) ||
         (records.is_escaped_stray(value) && patterns.contains(json_unescaped(text)));
}

Selector::Selector(const PatternSet& patterns, occur::Options options, LineChoice choice)
    : patterns_(patterns),
      choice_(choice),
      short_patterns_(shortcut_for(patterns, options, choice)),
      finder_(make_finder(options)) {}

occur::Finder Selector::make_finder(occur::Options options) const {
  options.mode = occur::Mode::leftmost_longest;  // This avoids visiting nested matches.
  const auto is_needed = [&](std::string_view pattern) {
    return !choice_.whole_lines && !(short_patterns_ && short_patterns_->occur_in(pattern));
  };
  return occur::Finder::any_of(patterns_.all() | std::views::filter(is_needed), options);
}

bool Selector::is_listed(std::string_view line) const {
  if (!line.ends_with(choice_.line_end)) return patterns_.contains(line);
  line.remove_suffix(1);
  if (choice_.folds_line_ends && line.ends_with('\r')) line.remove_suffix(1);
  return (choice_.line_end == '\n' && line.ends_with('\r') &&
          patterns_.contains(line.substr(0, line.size() - 1))) ||
         patterns_.contains(line);
}

std::vector<Line> Selector::matching(std::string_view text, occur::Searcher& searcher) const {
  std::vector<Line> lines;
  if (choice_.whole_lines) {
    each_line(text, choice_.line_end, [&](Line line, std::string_view bytes) {
      if (is_listed(bytes)) lines.push_back(line);
    });
    return lines;
  }
  if (choice_.folds_line_ends) return lines_with_a_match_within(text, finder_);
  if (!short_patterns_) return lines_with_a_match(text, choice_.line_end, searcher);

  // The lines without a short pattern are joined and searched as one text. Each hit is then mapped
  // back to its line in the block.
  std::string undecided_text;
  std::vector<Line> undecided;
  each_line(text, choice_.line_end, [&](Line line, std::string_view bytes) {
    if (short_patterns_->occur_in(bytes)) return lines.push_back(line);
    undecided.push_back(line);
    undecided_text += bytes;
  });
  std::vector<Line> others;
  auto original = undecided.begin();
  std::size_t offset = 0;
  for (const Line& found : lines_with_a_match(undecided_text, choice_.line_end, searcher)) {
    for (; offset < found.begin; ++original) offset += original->end - original->begin;
    assert(original != undecided.end() && offset == found.begin);
    others.push_back(*original);
  }
  std::vector<Line> all(lines.size() + others.size());
  std::ranges::merge(lines, others, all.begin(), {}, &Line::begin, &Line::begin);
  return all;
}

std::vector<Line> Selector::matching(const Records& records) const {
  const Block& values = records.values();
  const std::vector<std::uint8_t> marks = choice_.whole_lines
                                              ? std::vector<std::uint8_t>()
                                              : finder_.contains_rows({values.text, values.bounds});
  const auto matches = [&](std::size_t value) {
    if (choice_.whole_lines) return is_listed_value(patterns_, records, value);
    return marks[value] != 0 || (records.is_escaped_stray(value) &&
                                 finder_.contains(json_unescaped(records.text_of(value))));
  };
  std::vector<Line> lines;
  for (std::size_t value = 0; value < records.size(); ++value) {
    const Records::Record& record = records.record_of(value);
    if ((lines.empty() || lines.back().begin < record.begin) && matches(value))
      lines.push_back({record.begin, record.end});
  }
  return lines;
}

std::vector<Line> Selector::select(const Block& block, occur::Searcher& searcher) const {
  const std::string_view text = block.text;
  std::vector<Line> lines =
      block.records != nullptr ? matching(*block.records) : matching(text, searcher);
  if (!lines.empty() && !has_matched_) has_matched_ = true;
  if (!choice_.inverted) return lines;
  std::vector<Line> others;
  auto next = lines.begin();
  each_line(text, choice_.line_end, [&](Line line, std::string_view bytes) {
    if (choice_.are_records && is_blank_line(bytes)) return;
    next != lines.end() && next->begin == line.begin ? void(++next) : others.push_back(line);
  });
  return others;
}

}  // namespace cli
