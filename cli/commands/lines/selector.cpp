#include "commands/lines/selector.hpp"

#include <algorithm>
#include <cassert>

#include "newlines.hpp"
#include "patterns/matcher.hpp"

namespace cli {
namespace {

void each_line(std::string_view text, char end, auto on_line) {
  for (LineRange line{0, 0}; line.end < text.size();) {
    line = {line.end, line_end(text, line.end, end)};
    on_line(line, text.substr(line.begin, line.end - line.begin));
  }
}

std::vector<LineRange> lines_with_a_match(std::string_view text, char end,
                                          occur::Searcher& searcher) {
  std::vector<LineRange> lines;
  std::size_t done = 0;
  searcher.start(text);
  for (auto batch = searcher.next(); !batch.empty(); batch = searcher.next()) {
    for (const occur::Match& match : batch) {
      if (match.start < done) continue;
      done = lines
                 .emplace_back(LineRange{line_start(text, done, match.start, end),
                                         line_end(text, match.end, end)})
                 .end;
    }
  }
  return lines;
}

std::optional<ShortPatterns> shortcut_for(const PatternSet& patterns, occur::Options options,
                                          LineRules choice) {
  constexpr std::size_t fewest = 3000;  // With fewer patterns, a Finder is faster than the table.
  if (patterns.size() < fewest || options.whole_words || options.fold != occur::Fold::none ||
      choice.whole_lines || choice.line_end != '\n' || choice.are_records)
    return std::nullopt;
  ShortPatterns found(patterns, options.ignore_case);
  return found.exist() ? std::optional(std::move(found)) : std::nullopt;
}

}  // namespace

Selector::Selector(const PatternSet& patterns, const Spellings& spellings, occur::Options options,
                   LineRules choice)
    : patterns_(patterns),
      choice_(choice),
      short_patterns_(spellings.are_the_patterns() ? shortcut_for(patterns, options, choice)
                                                   : std::nullopt),
      query_(make_query(spellings, options)) {}

Query Selector::make_query(const Spellings& spellings, occur::Options options) const {
  options.mode = occur::Mode::leftmost_longest;  // This avoids visiting nested matches.
  if (!spellings.are_the_patterns()) return {spellings, options};
  const auto is_needed = [&](std::string_view pattern) {
    return !choice_.whole_lines && !(short_patterns_ && short_patterns_->occur_in(pattern));
  };
  return {spellings,
          occur::Finder::any_of(patterns_.all() | std::views::filter(is_needed), options), options};
}

/// Returns 1 for each document that holds a match. Under -x only a document's first match is
/// tested, since a match of the whole document would be the leftmost and longest one.
std::vector<std::uint8_t> Selector::mark_by_matches(const Block& documents,
                                                    occur::Searcher& searcher) const {
  if (documents.bounds.size() < 2) return {};
  std::vector<std::uint8_t> marks(documents.bounds.size() - 1);
  Matcher matcher(query_, searcher, documents);
  matcher.start({}, documents.text.size());
  for (auto batch = matcher.next(); !batch.empty(); batch = matcher.next()) {
    const occur::Window own = documents.window_of(matcher.document());
    const std::string_view rest = own.bytes.substr(batch.front().end - own.offset);
    const bool ends_it =
        rest.empty() || (rest == "\r" && choice_.line_end == '\n' && !choice_.are_records);
    if (!choice_.whole_lines || (batch.front().start == own.offset && ends_it))
      marks[matcher.document()] = 1;
  }
  return marks;
}

/// An open position could match a line end, and a fold of spaces could match across one. Each line
/// is therefore a document, and so is each line end.
std::vector<LineRange> Selector::matching_within(std::string_view text,
                                                 occur::Searcher& searcher) const {
  std::vector<std::int64_t> bounds{0};
  each_line(text, choice_.line_end, [&](LineRange line, std::string_view bytes) {
    const std::size_t end_size = choice_.folds_line_ends && bytes.ends_with("\r\n") ? 2
                                 : bytes.ends_with(choice_.line_end)                ? 1
                                                                                    : 0;
    bounds.push_back(static_cast<std::int64_t>(line.end - end_size));
    bounds.push_back(static_cast<std::int64_t>(line.end));
  });
  const std::vector<std::uint8_t> marks =
      query_.spellings.are_the_patterns()
          ? finder().contains_rows({text, bounds})
          : mark_by_matches({.text = text, .ending = Ending::last, .bounds = bounds}, searcher);
  std::vector<LineRange> lines;
  for (std::size_t row = 0; row < marks.size(); row += 2) {
    if (marks[row] != 0)
      lines.push_back(
          {static_cast<std::size_t>(bounds[row]), static_cast<std::size_t>(bounds[row + 2])});
  }
  return lines;
}

bool Selector::is_listed(std::string_view line) const {
  if (!line.ends_with(choice_.line_end)) return patterns_.contains(line);
  line.remove_suffix(1);
  if (choice_.folds_line_ends && line.ends_with('\r')) line.remove_suffix(1);
  return (choice_.line_end == '\n' && line.ends_with('\r') &&
          patterns_.contains(line.substr(0, line.size() - 1))) ||
         patterns_.contains(line);
}

std::vector<LineRange> Selector::matching(std::string_view text, occur::Searcher& searcher) const {
  if (!query_.spellings.are_the_patterns()) return matching_within(text, searcher);
  std::vector<LineRange> lines;
  if (choice_.whole_lines) {
    each_line(text, choice_.line_end, [&](LineRange line, std::string_view bytes) {
      if (is_listed(bytes)) lines.push_back(line);
    });
    return lines;
  }
  if (choice_.folds_line_ends) return matching_within(text, searcher);
  if (!short_patterns_) return lines_with_a_match(text, choice_.line_end, searcher);

  // The lines without a short pattern are joined and searched as one text. Each hit is then mapped
  // back to its line in the block.
  std::string undecided_text;
  std::vector<LineRange> undecided;
  each_line(text, choice_.line_end, [&](LineRange line, std::string_view bytes) {
    if (short_patterns_->occur_in(bytes)) return lines.push_back(line);
    undecided.push_back(line);
    undecided_text += bytes;
  });
  std::vector<LineRange> others;
  auto original = undecided.begin();
  std::size_t offset = 0;
  for (const LineRange& found : lines_with_a_match(undecided_text, choice_.line_end, searcher)) {
    for (; offset < found.begin; ++original) offset += original->end - original->begin;
    assert(original != undecided.end() && offset == found.begin);
    others.push_back(*original);
  }
  std::vector<LineRange> all(lines.size() + others.size());
  std::ranges::merge(lines, others, all.begin(), {}, &LineRange::begin, &LineRange::begin);
  return all;
}

std::vector<std::uint8_t> Selector::mark_values(const Records& records,
                                                occur::Searcher& searcher) const {
  const Block& values = records.values();
  if (!query_.spellings.are_the_patterns()) return mark_by_matches(values, searcher);
  std::vector<std::uint8_t> marks = choice_.whole_lines
                                        ? std::vector<std::uint8_t>(records.size())
                                        : finder().contains_rows({values.text, values.bounds});
  const auto matches = [&](std::string_view text) {
    return choice_.whole_lines ? patterns_.contains(text) : finder().contains(text);
  };
  for (std::size_t value = 0; value < marks.size(); ++value) {
    if ((choice_.whole_lines && matches(records.text_of(value))) ||
        (records.is_escaped_stray(value) && matches(json_unescaped(records.text_of(value)))))
      marks[value] = 1;
  }
  return marks;
}

std::vector<LineRange> Selector::matching(const Records& records, occur::Searcher& searcher) const {
  const std::vector<std::uint8_t> marks = mark_values(records, searcher);
  std::vector<LineRange> lines;
  for (std::size_t value = 0; value < marks.size(); ++value) {
    const Records::Record& record = records.record_of(value);
    if (marks[value] != 0 && (lines.empty() || lines.back().begin < record.begin))
      lines.push_back({record.begin, record.end});
  }
  return lines;
}

std::vector<LineRange> Selector::select(const Block& block, occur::Searcher& searcher) const {
  const std::string_view text = block.text;
  std::vector<LineRange> lines =
      block.records != nullptr ? matching(*block.records, searcher) : matching(text, searcher);
  if (!lines.empty() && !has_matched_) has_matched_ = true;
  if (!choice_.inverted) return lines;
  std::vector<LineRange> others;
  auto next = lines.begin();
  each_line(text, choice_.line_end, [&](LineRange line, std::string_view bytes) {
    if (choice_.are_records && is_blank_line(bytes)) return;
    next != lines.end() && next->begin == line.begin ? void(++next) : others.push_back(line);
  });
  return others;
}

}  // namespace cli
