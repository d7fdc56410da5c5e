#include "commands/commands.hpp"
#include "commands/search.hpp"
#include "output/console.hpp"

namespace cli {
namespace {

class Count final : public SearchCommand {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints how often PATTERN occurs: occurrences, not lines, and overlapping ones too. For "
        "several inputs it prints PATH:N for each that has any. Exits with 0 if it found any, 1 if "
        "not, and 2 after an error.",
        {
            {"occur count ERROR server.log", "One number."},
            {"occur count --total --no-overlap TATA a.txt b.txt", "The sum, without overlaps."},
        }};
  }

  Flags flags() override {
    return join(pattern_flags(), overlap_flags(),
                Flags{{0, "total", "", "Print only the sum over all inputs.", sets(prints_total_)}},
                output_flags(), input_flags());
  }

 private:
  bool search(Job& job) override {
    if (only_asks_whether()) return count_matches(job, std::min<std::uint64_t>(max_count_, 1)) > 0;
    const std::uint64_t count = count_matches(job, max_count_);
    total_ += count;
    if (!prints_total_ && (count > 0 || !several_inputs_)) {
      job.out.print(
          fmt::format("{}{}\n", names_inputs() ? style_.path(job.input.name) : "", count));
    }
    return count > 0;
  }

  void finish(const Runner& /*runner*/) override {
    if (prints_total_ && !only_asks_whether()) console::print(fmt::format("{}\n", total_.load()));
  }

  bool prints_total_ = false;
  std::atomic<std::uint64_t> total_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_count() { return std::make_unique<Count>(); }

}  // namespace cli
