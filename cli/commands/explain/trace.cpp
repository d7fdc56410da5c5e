#include "commands/explain/trace.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <occur/borders.hpp>

namespace cli {
namespace {

/// Counts the comparisons of the naive search, which tries every shift up to its first mismatch.
std::uint64_t brute_force_comparisons(const Symbols& pattern, std::span<const Symbol> text) {
  std::uint64_t total = 0;
  for (; text.size() >= pattern.size(); text = text.subspan(1)) {
    const auto differs = std::ranges::mismatch(pattern, text).in1;
    total +=
        static_cast<std::uint64_t>(differs - pattern.begin()) + (differs == pattern.end() ? 0 : 1);
  }
  return total;
}

std::string_view action(const Step& step) {
  if (step.equal) return "grow";
  return step.falls_back() ? "fall_back" : "stay_empty";
}

/// Spells out a short prefix. A long one would bury the sentence, so it is named by its length.
std::string prefix_in_words(const Trace& trace, std::size_t length) {
  constexpr std::size_t longest_spelled = 10;
  if (length > longest_spelled) return fmt::format("those {}", length);
  std::string spelled;
  for (const Symbol symbol : std::span(trace.tabled).first(length)) spelled += glyph(symbol).text;
  return fmt::format("“{}”", spelled);
}

std::string outcome_of(const Trace& trace, const Step& step) {
  const std::string_view subject = step.searches ? "the match" : "the border";
  if (step.falls_back()) {
    return fmt::format("{} falls back from {} to {} (longest border of {})", subject, step.border,
                       step.next_border, prefix_in_words(trace, step.border));
  }
  if (!step.equal) return fmt::format("{} stays empty", subject);
  std::string grows = fmt::format("{} grows to {}", subject, step.next_border);
  if (!step.match) return grows;
  const std::size_t start = *step.match + trace.counting.first;
  if (step.searches) return fmt::format("{}: an occurrence at {}", grows, start);
  return fmt::format("{}: an occurrence at {} - 2×{} = {}", grows,
                     step.position + trace.counting.first, trace.pattern_size, start);
}

}  // namespace

Trace::Trace(const Symbols& pattern, Symbols searched, bool concatenate, Counting chosen)
    : counting(chosen), pattern_size(pattern.size()), text(std::move(searched)), tabled(pattern) {
  if (concatenate) {
    tabled.push_back(separator);
    tabled.insert(tabled.end(), text.begin(), text.end());
  }
  bool searches = false;
  const auto observe = [&](const occur::Comparison& seen) {
    // Where a fallback lands is only known from the comparison after it.
    if (!steps.empty() && steps.back().falls_back()) steps.back().next_border = seen.border;
    Step step{searches, seen.position, seen.border, seen.equal, seen.equal ? seen.border + 1 : 0};
    if (step.next_border == pattern_size) {
      step.match = searches ? step.shift() : step.position - 2 * pattern_size;
      matches.push_back(*step.match + counting.first);
    }
    steps.push_back(step);
  };
  table = occur::prefix_function<std::uint32_t>(tabled, observe);
  table_steps = steps.size();
  searches = true;
  if (!concatenate) {
    const occur::KmpSearcher searcher(pattern.begin(), pattern.end());
    std::ignore = searcher.find_all(text.begin(), text.end(), observe);
  }
  brute_force = brute_force_comparisons(pattern, text);
}

std::vector<std::string> Trace::sentences(const Step& step) const {
  std::vector<std::string> said{fmt::format(
      "{} at {} {} {} at {}: {}", glyph(scanned(step)[step.position]).text,
      step.position + counting.first, step.equal ? "=" : "≠", glyph(tabled[step.border]).text,
      step.border + counting.first, outcome_of(*this, step))};
  if (step.searches && step.match && step.position + 1 < text.size()) {
    said.push_back(
        fmt::format("the match goes on from {}, the pattern's longest border", table.back()));
  }
  return said;
}

std::string Trace::summary() const {
  std::string cost =
      fmt::format("{} took {}; the bound is {}, twice the {}'s length.",
                  has_search() ? "The search" : "The table", amount(comparisons(), "comparison"),
                  bound(), has_search() ? "text" : "string");
  if (text.empty()) return cost;
  const std::string found = matches.empty()
                                ? "No occurrence"
                                : fmt::format("{}, at {}", amount(matches.size(), "occurrence"),
                                              fmt::join(matches, ", "));
  return fmt::format("{}.\n{}\nBrute force needs {}.", found, cost, brute_force);
}

std::string Trace::json_members() const {
  std::vector<std::string> records;
  records.reserve(steps.size());
  for (const Step& step : steps) {
    records.push_back(fmt::format(
        R"({{"phase":"{}","position":{},"border":{},"equal":{},"action":"{}","next_border":{}{}}})",
        step.searches ? "search" : "table", step.position + counting.first, step.border, step.equal,
        action(step), step.next_border,
        step.match ? fmt::format(R"(,"match":{})", *step.match + counting.first) : ""));
  }
  return fmt::format(
      R"("prefix_function":[{}],"steps":[{}],"matches":[{}],"comparisons":{},"bound":{},"brute_force":{})",
      fmt::join(table, ","), fmt::join(records, ","), fmt::join(matches, ","), comparisons(),
      bound(), brute_force);
}

}  // namespace cli
