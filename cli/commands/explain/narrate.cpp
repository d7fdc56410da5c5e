#include <fmt/ranges.h>

#include <algorithm>

#include "commands/explain/views.hpp"

namespace cli {
namespace {

using Steps = std::span<const Step>;

/// Calls `use` with each run of steps that agree in `key`.
void for_each_run(Steps steps, auto key, auto use) {
  while (!steps.empty()) {
    std::size_t size = 1;
    while (size < steps.size() && key(steps[size]) == key(steps[0])) ++size;
    use(steps.first(size));
    steps = steps.subspan(size);
  }
}

class Narrator {
 public:
  Narrator(const Trace& trace, const Style& style) : trace_(trace), style_(style) {}

  std::string tell() && {
    tell_table();
    if (trace_.has_search()) tell_search();
    return std::move(out_) + '\n' + trace_.summary() + '\n';
  }

 private:
  void heading(const std::string& text) {
    style_.paint(out_ += '\n', ink::heading, text);
    out_ += '\n';
  }

  void tell_step(const Step& step) {
    out_ += fmt::format("  {}\n", fmt::join(trace_.sentences(step), "\n  "));
  }

  void tell_table() {
    const std::size_t first = trace_.counting.first;
    out_ +=
        "A border is a proper prefix that is also a suffix. The prefix function is a\n"
        "table: for each position, the length of the longest border of the string up to\n"
        "there. It starts with 0. Each new character is compared with the one that\n"
        "follows the border at the front. If they are equal, the border grows; if not,\n"
        "the border's own longest border, which the table already has, is tried next.\n";
    if (trace_.is_concatenated()) {
      out_ += fmt::format("The string is pattern, {0}, text, where {0} equals no character.\n",
                          glyph(separator).text);
    }
    const auto position = [](const Step& step) { return step.position; };
    for_each_run(Steps(trace_.steps).first(trace_.table_steps), position, [&](Steps run) {
      std::vector<std::size_t> lengths;
      for (const Step& step : run) lengths.push_back(step.border);
      if (run.back().equal) lengths.push_back(run.back().next_border);
      heading(fmt::format("Position {}, {}: border {}", run[0].position + first,
                          glyph(trace_.tabled[run[0].position]).text, fmt::join(lengths, " → ")));
      for (const Step& step : run) tell_step(step);
    });
    (out_ += '\n') += draw_table(trace_.tabled, trace_.table, trace_.counting, style_);
  }

  void tell_search() {
    out_ +=
        "\nThe search slides the pattern along the text. Under it, ~ marks what is known\n"
        "to match without a comparison, = what is compared and equal, and x what differs.\n";
    const auto shift = [](const Step& step) { return step.shift(); };
    for_each_run(Steps(trace_.steps).subspan(trace_.table_steps), shift, [&](Steps run) {
      heading(fmt::format("Pattern at {}", run[0].shift() + trace_.counting.first));
      draw_shift(run);
      tell_step(run.back());
    });
  }

  /// Shows as much of the text around the last comparison as one line holds.
  void draw_shift(Steps run) {
    constexpr std::size_t reach = 100;
    const Grid grid({"  position", "  text", "  pattern", ""}, style_);
    const std::size_t last = run.back().position;
    const std::size_t end = std::max(trace_.text.size(), run[0].shift() + trace_.pattern_size);
    const std::size_t begin = last - std::min(last, reach);
    std::vector<CellStack> columns;
    for (std::size_t at = begin; at < std::min(end, last + reach); ++at)
      columns.push_back(column(run, at));

    // Columns go from the left until the comparison is in the first three quarters of the line.
    std::span<const CellStack> shown = columns;
    for (std::size_t before = last - begin; before > 0; --before) {
      const std::size_t fitting = grid.fitting(shown);
      if (fitting == shown.size() || 4 * before < 3 * fitting) break;
      shown = shown.subspan(1);
    }
    out_ += grid.draw(shown.first(grid.fitting(shown)));
  }

  [[nodiscard]] CellStack column(Steps run, std::size_t at) const {
    const std::size_t shift = run[0].shift();
    Cell mark;
    if (at >= shift && at < run[0].position) {
      mark = {{"~", 1}, ink::separator};
    } else if (at >= shift && at <= run.back().position) {
      mark = run[at - run[0].position].equal ? Cell{{"=", 1}, ink::number}
                                             : Cell{{"x", 1}, ink::match};
    }
    const bool covered = at >= shift && at - shift < trace_.pattern_size;
    const bool in_text = at < trace_.text.size();
    return {in_text ? number_cell(at + trace_.counting.first, ink::faint) : Cell{},
            {in_text ? glyph(trace_.text[at]) : Glyph{}, mark.colour},
            {covered ? glyph(trace_.tabled[at - shift]) : Glyph{}, mark.colour},
            mark};
  }

  const Trace& trace_;
  const Style& style_;
  std::string out_;
};

}  // namespace

std::string narrate(const Trace& trace, const Style& style) {
  return Narrator(trace, style).tell();
}

}  // namespace cli
